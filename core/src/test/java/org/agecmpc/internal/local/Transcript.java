package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;

/**
 * One run on randomness that the test chooses, with all that each party saw. Seeds are ideal: each
 * value that one stands for is a variable of its own.
 */
final class Transcript {
  /** One number of one message. */
  record Seen(PartyId to, int value) {}

  /** One value of one seed, which is named by who drew it. */
  record Mask(PartyId owner, int seed, long stream, long position) {}

  private static final Comparator<PartyId> PARTIES =
      Comparator.comparing(PartyId::role).thenComparing(PartyId::index);
  private static final Map<Protocol, List<Mask>> MASKS = new HashMap<>();
  private static final List<PartyId.Role> ROLES = List.of(PartyId.Role.values());

  final List<Seen> messages = new ArrayList<>();
  final List<Mask> masks;
  private final int[] tape;
  private final Set<Mask> drawn = ConcurrentHashMap.newKeySet();
  private final Map<PartyId, List<Seen>> received = new ConcurrentSkipListMap<>(PARTIES);

  /** The seeds that were sent among the workers, as their owner, number and receiver. */
  private final Set<List<Object>> told = ConcurrentHashMap.newKeySet();

  /** Masks past the end of the tape are zero. */
  Transcript(Protocol protocol, List<StoredTable> inputs, int[] tape) {
    if (tape.length > 0 && !MASKS.containsKey(protocol)) {
      MASKS.put(protocol, new Transcript(protocol, inputs, new int[0]).masks);
    }
    this.tape = tape;
    Map<Mask, Integer> values = new HashMap<>();
    for (int k = 0; k < tape.length; k++) {
      values.put(MASKS.get(protocol).get(k), tape[k]);
    }
    try {
      LocalCluster.run(protocol, inputs, recorder(), party -> ideal(party, values), 1L << 30);
    } catch (RefusedException keysDiffer) {
      assertThat(protocol.job().pairing()).isInstanceOf(Pairing.Checked.class);
    }
    received.values().forEach(messages::addAll);
    masks =
        drawn.stream()
            .sorted(
                Comparator.comparing(Mask::owner, PARTIES)
                    .thenComparing(Mask::seed)
                    .thenComparing(Mask::stream)
                    .thenComparing(Mask::position))
            .toList();
  }

  private Observer recorder() {
    return new Observer() {
      @Override
      public void uploaded(
          int input, int worker, Sharing sharing, Prime prime, int firstRow, Block piece) {
        record(PartyId.worker(worker), piece);
      }

      @Override
      public boolean residues(Envelope envelope, Field field, Block residues) {
        record(envelope.to(), residues);
        return true;
      }

      @Override
      public boolean bytes(Envelope envelope, byte[] bytes) {
        for (int at = 0; at < bytes.length; at += KeyStream.SEED_BYTES) {
          Mask first = mask(Arrays.copyOfRange(bytes, at, bytes.length), 0, 0);
          told.add(List.of(first.owner, first.seed, envelope.to()));
        }
        return true;
      }
    };
  }

  private void record(PartyId to, Block piece) {
    List<Seen> all = received.computeIfAbsent(to, unused -> new ArrayList<>());
    Arrays.stream(piece.cells(), 0, piece.size()).forEach(value -> all.add(new Seen(to, value)));
  }

  private static Mask mask(byte[] seed, long stream, long position) {
    return new Mask(new PartyId(ROLES.get(seed[0]), seed[1]), seed[2], stream, position);
  }

  private Entropy ideal(PartyId party, Map<Mask, Integer> values) {
    return new Entropy() {
      private byte count;

      @Override
      public byte[] freshSeed() {
        byte[] name = {(byte) ROLES.indexOf(party.role()), (byte) party.index(), count++};
        return Arrays.copyOf(name, KeyStream.SEED_BYTES);
      }

      @Override
      public KeyStream expand(byte[] seed) {
        return new KeyStream() {
          @Override
          public void residues(
              Field field, long stream, long position, int[] out, int offset, int length) {
            for (int i = 0; i < length; i++) {
              Mask mask = mask(seed, stream, position + i);
              drawn.add(mask);
              out[offset + i] = field.reduce(values.getOrDefault(mask, 0));
            }
          }

          @Override
          public void bytes(long stream, long position, byte[] out, int offset, int length) {
            throw new UnsupportedOperationException();
          }
        };
      }
    };
  }

  /** Whether one of some parties drew a mask, or was sent its seed by a worker. */
  boolean knows(Set<PartyId> coalition, Mask mask) {
    return coalition.contains(mask.owner)
        || coalition.stream()
            .anyMatch(party -> told.contains(List.of(mask.owner, mask.seed, party)));
  }

  /** All that some parties receive, and then the masks that they know. */
  List<Integer> view(Set<PartyId> coalition) {
    List<Integer> view = new ArrayList<>();
    messages.stream()
        .filter(seen -> coalition.contains(seen.to))
        .forEach(seen -> view.add(seen.value));
    for (int k = 0; k < masks.size(); k++) {
      if (knows(coalition, masks.get(k))) {
        view.add(k < tape.length ? tape[k] : 0);
      }
    }
    return view;
  }

  /** A job on tables with the bounds that they have. */
  static Protocol found(
      String expression,
      Map<String, StoredTable> inputs,
      Map<String, Matrix> known,
      Options options) {
    return JobSpec.of(LocalCluster.declare(inputs), new Task.Compute(expression, known), options)
        .protocol();
  }

  static List<StoredTable> tables(long[][]... matrices) {
    return Arrays.stream(matrices).map(cells -> table(Matrix.of(cells))).toList();
  }

  static StoredTable table(Matrix matrix) {
    return StoredTable.read(
        new MatrixTable("input", matrix, !matrix.rowNames().isEmpty()), OptionalInt.empty());
  }

  /** A plan for inputs A, B, C, … of these shapes, with values up to 9, in one prime. */
  static Protocol plan(String expression, List<StoredTable> inputs, Options options) {
    return plan(expression, inputs, options, Economy.OWN_BLOCKS);
  }

  static Protocol plan(
      String expression, List<StoredTable> inputs, Options options, Economy economy) {
    List<Declaration> declared = new ArrayList<>();
    for (StoredTable input : inputs) {
      Declaration found = input.declare(String.valueOf((char) ('A' + declared.size())));
      Column digit = new Column(0, BigDecimal.valueOf(9), false);
      declared.add(
          new Declaration(
              found.name(),
              found.rows(),
              Collections.nCopies(found.columns().size(), digit),
              List.of()));
    }
    Protocol protocol =
        JobSpec.of(declared, new Task.Compute(expression, Map.of()), options)
            .with(economy)
            .protocol();
    assertThat(protocol.plan().points()).hasSize(1);
    return protocol;
  }

  /** Every set of some workers. */
  static List<Set<PartyId>> coalitions(int workers, int size) {
    if (size == 0) {
      return List.of(Set.of());
    }
    List<Set<PartyId>> all = new ArrayList<>();
    for (int last = size - 1; last < workers; last++) {
      for (Set<PartyId> rest : coalitions(last, size - 1)) {
        all.add(with(rest, PartyId.worker(last)));
      }
    }
    return all;
  }

  static Set<PartyId> with(Set<PartyId> parties, PartyId another) {
    Set<PartyId> more = new HashSet<>(parties);
    more.add(another);
    return more;
  }
}
