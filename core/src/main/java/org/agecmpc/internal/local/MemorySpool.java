package org.agecmpc.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Polynomial;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Source;
import org.agecmpc.internal.coded.protocol.Streams;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.KeyDealer;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;
import org.jspecify.annotations.Nullable;

/**
 * The workers' uploads in one process. No share is stored: a source's polynomials depend only on
 * its table and its seeds, so a worker's piece is evaluated when it is read. Workers that read the
 * same rows share one polynomial.
 */
final class MemorySpool implements AutoCloseable {
  private static final class Built {
    @Nullable Polynomial polynomial;

    /** The reads still to come, and those under way. */
    int readers;

    int active;
  }

  /** Workers on whole shares read at their own pace, so they cannot count on each other. */
  private final boolean shared;

  private final Plan plan;
  private final int[] members;
  private final Entropy entropy;
  private final List<? extends Secret> tables;
  private final List<Source> sources = new ArrayList<>();

  /** By input, prime, sharing, first row and rows. */
  private final Map<List<Integer>, Built> built = new ConcurrentHashMap<>();

  private final Queue<Polynomial> free = new ConcurrentLinkedQueue<>();
  private final Map<List<Integer>, MemoryKeys> keys = new ConcurrentHashMap<>();

  MemorySpool(
      Protocol protocol,
      List<? extends Secret> tables,
      int[] members,
      Function<PartyId, Entropy> entropy) {
    this(
        protocol.plan(),
        tables,
        input -> protocol.prepare(input, tables.get(input)),
        !(protocol instanceof WholeShareProtocol),
        members,
        entropy);
  }

  /** For tables that are shared whole, as they are. */
  MemorySpool(
      Plan plan, List<? extends Secret> tables, int[] members, Function<PartyId, Entropy> entropy) {
    this(plan, tables, tables::get, false, members, entropy);
  }

  private MemorySpool(
      Plan plan,
      List<? extends Secret> tables,
      IntFunction<Secret> prepared,
      boolean shared,
      int[] members,
      Function<PartyId, Entropy> entropy) {
    this.shared = shared;
    this.plan = plan;
    this.tables = tables;
    this.members = members;
    this.entropy = entropy.apply(PartyId.MASTER);
    for (int input = 0; input < tables.size(); input++) {
      sources.add(
          new Source(plan, input, prepared.apply(input), entropy.apply(PartyId.source(input))));
    }
  }

  void read(int worker, int input, Prime prime, Sharing sharing, int firstRow, Block into) {
    Source source = sources.get(input);
    if (plan.seeds().covers(sharing, input, worker)) {
      Streams.expand(entropy.expand(source.seedOf(worker)), prime, sharing, firstRow, into);
      return;
    }

    List<Integer> key = List.of(input, prime.index(), sharing.id(), firstRow, into.rows());
    Built entry = shared ? built.computeIfAbsent(key, unused -> new Built()) : new Built();
    Polynomial polynomial;
    synchronized (entry) {
      if (entry.polynomial == null) {
        Polynomial spare = Objects.requireNonNullElseGet(free.poll(), Polynomial::new);
        entry.polynomial = source.share(prime, sharing, firstRow, into.rows(), spare);
        entry.readers = shared ? readers(input, sharing) : 1;
      }
      polynomial = entry.polynomial;

      if (--entry.readers == 0) {
        built.remove(key, entry);
      }
      entry.active++;
    }
    polynomial.evaluate(worker, into);
    synchronized (entry) {
      if (--entry.active == 0 && entry.readers <= 0) {
        entry.polynomial = null;
        free.add(polynomial);
      }
    }
  }

  private int readers(int input, Sharing sharing) {
    return (int)
        Arrays.stream(plan.receivers(sharing, members))
            .filter(worker -> !plan.seeds().covers(sharing, input, worker))
            .count();
  }

  void readKeys(int worker, int input, int key, int firstRow, int rows, byte[] into) {
    Source source = sources.get(input);
    if (KeyDealer.isSeeded(plan, input, worker)) {
      KeyDealer.expand(entropy.expand(source.seedOf(worker)), key, firstRow, rows, into);
      return;
    }
    Secret hashes =
        keys.computeIfAbsent(
            List.of(input, key),
            unused -> new MemoryKeys(tables.get(input), key, plan.inputs().get(input).rows()));
    KeyDealer dealer = new KeyDealer(plan, input, hashes, source, entropy);
    dealer.load(key, firstRow, rows);
    byte[] share = dealer.share(worker);
    System.arraycopy(share, 0, into, 0, share.length);
  }

  @Override
  public void close() {
    built.clear();
    free.clear();
    keys.clear();
  }

  /** The hashes of one of a table's keys, read once, since those of its padding rows are random. */
  private static final class MemoryKeys implements Secret {
    private final Secret table;
    private final byte[] hashes;

    MemoryKeys(Secret table, int key, int rows) {
      this.table = table;
      this.hashes = new byte[rows * KEY_HASH_BYTES];
      table.keyHashes(key, 0, rows, hashes);
    }

    @Override
    public void residues(Field field, int firstRow, int rows, int[] into) {
      table.residues(field, firstRow, rows, into);
    }

    @Override
    public KeyDigest keys() {
      return table.keys();
    }

    @Override
    public void keyHashes(int key, int firstRow, int rows, byte[] into) {
      System.arraycopy(hashes, firstRow * KEY_HASH_BYTES, into, 0, rows * KEY_HASH_BYTES);
    }
  }
}
