package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.MatrixTable;
import org.agecmpc.internal.number.StoredTable;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Sharing;

/** One run on masks that the test chooses, with every message that was sent. */
final class Transcript {
  /** One number of one message. A stage is a product's two operands, or an output. */
  record Seen(PartyId from, PartyId to, int stage, int value) {}

  final List<Seen> messages = new ArrayList<>();

  /** For each mask: who drew it, and in which stage. */
  final List<PartyId> maskOwners = new ArrayList<>();

  final List<Integer> maskStages = new ArrayList<>();

  /** Masks past the end of the tape are zero. The job must be small enough for one thread. */
  Transcript(Plan plan, List<StoredTable> inputs, int[] tape) {
    Observer recorder =
        new Observer() {
          @Override
          public void message(
              PartyId from, PartyId to, Sharing sharing, int prime, int firstRow, Block piece) {
            int stage = sharing.isOutput() ? sharing.id() - plan.steps().size() : sharing.id() / 2;
            maskStages.addAll(Collections.nCopies(maskOwners.size() - maskStages.size(), stage));
            for (int cell = 0; cell < piece.size(); cell++) {
              messages.add(new Seen(from, to, stage, piece.cells()[cell]));
            }
          }
        };
    Function<PartyId, Masks> masks =
        party ->
            (field, out, offset, length) -> {
              for (int i = 0; i < length; i++) {
                out[offset + i] =
                    maskOwners.size() < tape.length ? field.reduce(tape[maskOwners.size()]) : 0;
                maskOwners.add(party);
              }
            };
    try {
      LocalCluster.runInsecure(plan, inputs, recorder, masks, 1L << 30);
    } catch (RefusedException keysDiffer) {
      assertThat(plan.circuit().keyCheck()).isPresent();
    }
  }

  /** All that some parties receive. A worker's pieces for itself stand for its own masks. */
  List<Integer> view(Set<PartyId> coalition) {
    return messages.stream()
        .filter(seen -> coalition.contains(seen.to()))
        .map(Seen::value)
        .toList();
  }

  static List<StoredTable> tables(long[][]... matrices) {
    return Arrays.stream(matrices).map(cells -> table(Matrix.of(cells))).toList();
  }

  static StoredTable table(Matrix matrix) {
    return StoredTable.read(
        new MatrixTable("input", matrix, !matrix.rowNames().isEmpty()), OptionalInt.empty());
  }

  /** A plan for inputs A, B, C, … of these shapes, with values up to 9, in one prime. */
  static Plan plan(String expression, List<StoredTable> inputs, Options options) {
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
    Plan plan = Plan.of(Circuit.of(expression, declared, Map.of(), options.checksKeys()), options);
    assertThat(plan.points()).hasSize(1);
    return plan;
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
