package org.agecmpc.internal.coded.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Decoder;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Linear;
import org.agecmpc.internal.coded.expression.Tile;
import org.agecmpc.internal.coded.expression.Value;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ExactMatrix;
import org.agecmpc.internal.table.plain.Labelled;

/** Phase 3: the master interpolates the outputs from the workers' answers, and combines primes. */
public final class Master {
  /** What a failed check of keys says. */
  public static final String KEYS_DIFFER =
      "the owners' keys do not agree row by row, so nothing was released; match the rows privately"
          + " with "
          + Setting.JOIN
          + ", or have every owner sort by the key and keep the same rows";

  /** What a failed check by checksums says. */
  public static final String WRONG_RESULT =
      "a wrong result was detected, so nothing was released: a worker sent wrong numbers, or an"
          + " owner wrong shares, and the check cannot tell which; have the operators check their"
          + " machines, and then every source submit again";

  private final Plan plan;
  private final Block sum = new Block();

  /** By output, prime and cell. */
  private final int[][][] residues;

  private boolean contradicted;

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
   * @param output one of those that it will decode, all of which have a surplus or none
   * @param workers at least {@link Plan#answersNeeded(Sharing)} receivers of one round
   */
  Decoding decoding(Prime prime, Sharing output, int[] workers) {
    if (workers.length < plan.answersNeeded(output)) {
      throw new IllegalArgumentException("too few workers have answered");
    }
    return new Decoding(prime, output, workers.clone());
  }

  /** Has {@link #result} refuse, since some answers contradict each other. */
  void noteContradiction() {
    contradicted = true;
  }

  /** Takes some rows of an additive output, which is the sum of all members' answers. */
  void add(Prime prime, Sharing output, int firstRow, Block[] answers) {
    int[] cells = residues[plan.outputs().indexOf(output)][prime.index()];
    int[] ones = new int[answers.length];
    Arrays.fill(ones, 1);
    sum.resize(answers[0].rows(), answers[0].columns());
    Arithmetic.combineResidues(
        prime.field(), ones, cellsOf(answers), new int[ones.length], sum.cells(), sum.size());
    System.arraycopy(sum.cells(), 0, cells, firstRow * sum.columns(), sum.size());
  }

  private static int[][] cellsOf(Block[] answers) {
    int[][] terms = new int[answers.length][];
    for (int n = 0; n < terms.length; n++) {
      terms[n] = answers[n].cells();
    }
    return terms;
  }

  /** Whether another master has decoded the same residues. Ask before {@link #result}. */
  public boolean agreesWith(Master other) {
    return Arrays.deepEquals(residues, other.residues);
  }

  /**
   * Returns the result. Call it once, after every row of every output is decoded for every prime.
   *
   * @throws RefusedException if keys were checked and differ, or checksums show a wrong result
   */
  public Matrix result() {
    boolean right = plan.checksums().map(this::takeOffChecksums).orElse(true) && !contradicted;
    boolean keysDiffer = keysDiffer();
    if (keysDiffer && plan.checksums().isEmpty()) {
      throw new RefusedException(KEYS_DIFFER);
    } else if (keysDiffer && !right && !contradicted) {
      throw new RefusedException(KEYS_DIFFER + "; if they do agree, a worker sent wrong numbers");
    } else if (keysDiffer || !right) {
      throw new RefusedException(WRONG_RESULT);
    }
    Value value = plan.circuit().result();
    int rows = value.form().rows();
    int columns = value.form().columns();
    List<Field> fields = new ArrayList<>();
    for (Points points : plan.points()) {
      fields.add(points.field());
    }
    int[][] whole = new int[fields.size()][];
    Arrays.setAll(whole, index -> assemble(plan.prime(index), rows, columns));
    Matrix cells =
        plan.isModular()
            ? ExactMatrix.modular(rows, columns, fields.get(0), whole[0])
            : ExactMatrix.of(rows, columns, value.extent(), fields, whole);
    return Labelled.of(cells, value.rowNames(), value.columnNames());
  }

  private boolean keysDiffer() {
    return plan.circuit().keyCheck().isPresent()
        && Arrays.stream(residues[residues.length - 1])
            .flatMapToInt(Arrays::stream)
            .anyMatch(cell -> cell != 0);
  }

  /** Leaves the bare tiles, and returns whether all agreed with their checksums in every prime. */
  private boolean takeOffChecksums(Checksums size) {
    List<Tile> tiles = plan.layout().tiles;
    boolean passed = true;
    for (int index = 0; index < plan.points().size(); index++) {
      int prime = index;
      ChecksumCheck check =
          new ChecksumCheck(plan.prime(prime), size, output -> residues[output][prime]);
      for (int output = 0; output < tiles.size(); output++) {
        residues[output][prime] = check.open(tiles.get(output), residues[output][prime]);
      }
      passed &= check.passed();
    }
    return passed;
  }

  /** Puts one prime's tiles in their places, and lets go of them. */
  private int[] assemble(Prime prime, int rows, int columns) {
    List<Tile> tiles = plan.layout().tiles;
    if (residues[0][prime.index()].length == rows * columns) {
      return residues[0][prime.index()];
    }
    int[] whole = new int[rows * columns];
    for (int output = 0; output < tiles.size(); output++) {
      place(tiles.get(output), residues[output][prime.index()], whole, columns);
      residues[output][prime.index()] = new int[0];
    }
    for (Tile tile : plan.layout().publicTiles) {
      Linear form = tile.form();
      Coding plain = new Coding(form.rows(), form.columns(), 1, 1, false, new int[1], new int[0]);
      Polynomial cells = new Polynomial();
      cells.reset(prime.field(), form.rows(), form.columns());
      new Encoder(prime.field())
          .appendData(plain, form.terms(), prime::readPublic, 0, form.rows(), cells);
      cells.weigh(worker -> new int[] {1});
      place(tile, cells.evaluate(0, new Block()).cells(), whole, columns);
    }
    return whole;
  }

  private static void place(Tile tile, int[] cells, int[] whole, int stride) {
    int width = tile.columns();
    for (int row = 0; row < tile.rows(); row++) {
      System.arraycopy(
          cells, row * width, whole, (tile.row() + row) * stride + tile.column(), width);
      for (int column = 0; tile.mirrored() && column < width; column++) {
        whole[(tile.column() + column) * stride + tile.row() + row] = cells[row * width + column];
      }
    }
  }

  /** Interpolation from one set of workers, for one prime. Thread-safe for different rows. */
  final class Decoding {
    private final Prime prime;
    private final int[][] weights;
    private final Parity parity;

    private Decoding(Prime prime, Sharing output, int[] workers) {
      Coding coding = output.coding();
      this.prime = prime;
      Decoder decoder =
          prime
              .points()
              .decoder(
                  workers,
                  output.hasSurplus ? coding.exponents() : plan.layout().answerExponents(),
                  coding.data);
      this.weights = decoder.weights();
      this.parity = new Parity(prime.field(), decoder.parity(), workers);
    }

    /**
     * Decodes some share rows of an output, unless surplus answers show that one is wrong.
     *
     * @param answers one per worker, in the order given
     * @return the fault, if there is one
     */
    Optional<Fault> decode(Sharing output, int firstRow, Block[] answers) {
      int[][] terms = cellsOf(answers);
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
