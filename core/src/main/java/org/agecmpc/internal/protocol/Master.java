package org.agecmpc.internal.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.code.Decoder;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.expression.Value;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.ExactMatrix;
import org.agecmpc.internal.number.Labelled;

/** Phase 3: the master interpolates the outputs from the workers' answers, and combines primes. */
public final class Master {
  private final Plan plan;

  /** By output, prime and cell. */
  private final int[][][] residues;

  public Master(Plan plan) {
    this.plan = plan;
    this.residues = new int[plan.outputs().size()][][];
    for (int output = 0; output < residues.length; output++) {
      Coding coding = plan.outputs().get(output).coding();
      residues[output] = new int[plan.points().size()][coding.rows * coding.columns];
    }
  }

  /**
   * Prepares to decode one prime's answers.
   *
   * @param workers at least {@link Plan#answersNeeded} receivers of one round
   */
  public Decoding decoding(Prime prime, int[] workers) {
    return new Decoding(prime, workers.clone());
  }

  /** Whether another master has decoded the same residues. Ask before {@link #result}. */
  public boolean agreesWith(Master other) {
    return Arrays.deepEquals(residues, other.residues);
  }

  /**
   * Returns the result. Call it once, after every row of every output is decoded for every prime.
   *
   * @throws RefusedException if keys were checked and differ
   */
  public Matrix result() {
    for (int output = 1; output < residues.length; output++) {
      for (int[] check : residues[output]) {
        if (!Arrays.equals(check, new int[check.length])) {
          throw new RefusedException(
              "the owners' keys do not agree row by row, so nothing was released; have every owner"
                  + " sort by the key and keep the same rows");
        }
      }
    }
    Value value = plan.circuit().result();
    int rows = value.form().rows();
    int columns = value.form().columns();
    List<Field> fields = new ArrayList<>();
    for (Points points : plan.points()) {
      fields.add(points.field());
    }
    Matrix cells =
        plan.isModular()
            ? ExactMatrix.modular(rows, columns, fields.get(0), residues[0][0])
            : ExactMatrix.of(rows, columns, value.extent(), fields, residues[0]);
    return Labelled.of(cells, value.rowNames(), value.columnNames());
  }

  /** Interpolation from one set of workers, for one prime. Thread-safe for different rows. */
  public final class Decoding {
    private final Prime prime;
    private final int[][] weights;
    private final Parity parity;

    private Decoding(Prime prime, int[] workers) {
      this.prime = prime;
      Decoder decoder =
          prime
              .points()
              .decoder(
                  workers, plan.layout().answerExponents(), plan.outputs().get(0).coding().data);
      this.weights = decoder.weights();
      this.parity = new Parity(prime.field(), decoder.parity(), workers);
    }

    /**
     * Decodes some share rows of an output, unless surplus answers show that one is wrong.
     *
     * @param answers one per worker, in the order given
     * @return the fault, if there is one
     */
    public Optional<Fault> decode(Sharing output, int firstRow, Block[] answers) {
      int[][] terms = new int[answers.length][];
      for (int n = 0; n < terms.length; n++) {
        terms[n] = answers[n].cells();
      }
      Block block = new Block(answers[0].rows(), answers[0].columns());
      Optional<Fault> fault = parity.check(terms, block);
      if (fault.isPresent()) {
        return fault;
      }
      Coding coding = output.coding();
      int[] cells = residues[plan.outputs().indexOf(output)][prime.index()];
      int[] offsets = new int[terms.length];
      for (int k = 0; k < weights.length; k++) {
        int top = k / coding.columnBlocks * coding.shareRows() + firstRow;
        int rows = Math.min(block.rows(), coding.rows - top);
        int left = k % coding.columnBlocks * block.columns();
        int width = coding.widthOf(k % coding.columnBlocks);
        if (rows > 0 && width > 0) {
          Arithmetic.combine(
              prime.field(), weights[k], terms, offsets, block.cells(), 0, block.size());
          for (int row = 0; row < rows; row++) {
            System.arraycopy(
                block.cells(),
                row * block.columns(),
                cells,
                (top + row) * coding.columns + left,
                width);
          }
        }
      }
      return Optional.empty();
    }
  }
}
