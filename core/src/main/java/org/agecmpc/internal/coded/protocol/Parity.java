package org.agecmpc.internal.coded.protocol;

import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/** Checks surplus answers: each parity row vanishes on the values of a true polynomial. */
final class Parity {
  private final Field field;
  private final int[][] rows;
  private final int[] workers;

  Parity(Field field, int[][] rows, int[] workers) {
    this.field = field;
    this.rows = rows;
    this.workers = workers;
  }

  Optional<Fault> check(int[][] answers, Block scratch) {
    for (int[] row : rows) {
      int[] syndromes = scratch.cells();
      Arithmetic.combine(
          field, row, answers, new int[answers.length], syndromes, 0, scratch.size());
      for (int cell = 0; cell < scratch.size(); cell++) {
        if (syndromes[cell] != 0) {
          return Optional.of(new Fault(locate(answers, cell)));
        }
      }
    }
    return Optional.empty();
  }

  /** One wrong answer leaves a syndrome that is a multiple of that worker's parity column. */
  private OptionalInt locate(int[][] answers, int cell) {
    int[] syndrome = new int[rows.length];
    int pivot = 0;
    for (int k = 0; k < rows.length; k++) {
      for (int n = 0; n < answers.length; n++) {
        syndrome[k] = field.add(syndrome[k], field.multiply(rows[k][n], answers[n][cell]));
      }
      pivot = syndrome[k] != 0 ? k : pivot;
    }
    for (int n = 0; rows.length > 1 && n < answers.length; n++) {
      boolean parallel = rows[pivot][n] != 0;
      for (int k = 0; k < rows.length; k++) {
        parallel &=
            field.multiply(syndrome[k], rows[pivot][n])
                == field.multiply(syndrome[pivot], rows[k][n]);
      }
      if (parallel) {
        return OptionalInt.of(workers[n]);
      }
    }
    return OptionalInt.empty();
  }
}
