package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.Split;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.Shares;

/**
 * Reads shares of the joint table in chunks. In a split by columns a row is used if the product of
 * its owners' presence is 1. That product stays shared, so nobody learns which rows are used.
 */
public final class JointRows {
  /** The cells of a chunk in one prime: few enough for the cache, unless rows are very wide. */
  private static final int CHUNK_CELLS = 1 << 17;

  /** Fewer rows would leave a matrix product too shallow to be quick. */
  private static final int FEWEST_ROWS = 256;

  /**
   * Some rows of the joint table.
   *
   * @param used one column: 1 in a used row, and otherwise 0
   * @param values the joint table's columns
   * @param clean whether the values of an unused row are all zero already
   */
  public record Chunk(Shares used, Shares values, boolean clean) {
    /** Some columns, with zeros in the unused rows. */
    public Shares usedValues(int[] columns, UnaryOperator<Shares> reshare) {
      Shares selected = values.select(columns);
      return clean ? selected : reshare.apply(selected.times(used));
    }
  }

  private final JointTable table;
  private final Basis basis;
  private final UnaryOperator<Shares> reshare;
  private final List<Secret> shares;
  private final OptionalInt joinedRows;

  /** The first of the inputs whose shares these are. */
  private final int firstInput;

  /** For a worker that has a share of each whole table, or of its matched rows. */
  public JointRows(JointTable table, Shamir shamir, List<Secret> shares, OptionalInt joinedRows) {
    this(table, shamir.basis(), shamir::reshare, shares, joinedRows, 0);
  }

  private JointRows(
      JointTable table,
      Basis basis,
      UnaryOperator<Shares> reshare,
      List<Secret> shares,
      OptionalInt joinedRows,
      int firstInput) {
    this.table = table;
    this.basis = basis;
    this.reshare = reshare;
    this.shares = shares;
    this.joinedRows = joinedRows;
    this.firstInput = firstInput;
  }

  /** For an owner of rows, which reads its own table in the clear. */
  static JointRows own(JointTable table, Basis alone, int input, Secret rows) {
    return new JointRows(
        table, alone, Shares::reshareAlone, List.of(rows), OptionalInt.empty(), input);
  }

  /** The number of rows, used or not. */
  public long rows() {
    return table.split() == Split.ROWS
        ? inputs().mapToLong(input -> table.owners().get(input).rows()).sum()
        : joinedRows.orElse(table.owners().get(0).rows());
  }

  private IntStream inputs() {
    return IntStream.range(firstInput, firstInput + shares.size());
  }

  /** The rows of a chunk for work that is so many columns wide. A count of them fits any prime. */
  public int chunkRows(int width) {
    int rows = Math.max(FEWEST_ROWS, CHUNK_CELLS / Math.max(width, table.columns().size() + 1));
    return Math.min(rows, MinimumCount.smallestPrime(basis) / 2);
  }

  /** The heap for a chunk and the copies that work on it makes. */
  static long memory(JointTable table, int width, int primes) {
    long widest = Math.max(width, table.columns().size() + 1);
    long cells = Math.min(table.mostRows() * widest, Math.max(CHUNK_CELLS, FEWEST_ROWS * widest));
    return 6L * Integer.BYTES * primes * cells;
  }

  /** Passes over all rows. Every worker must do so at once. */
  public void forEach(int chunkRows, Consumer<Chunk> action) {
    List<int[]> runs =
        table.split() == Split.ROWS
            ? inputs().mapToObj(input -> new int[] {input}).toList()
            : List.of(inputs().toArray());
    for (int[] inputs : runs) {
      int rows = joinedRows.orElse(table.owners().get(inputs[0]).rows());
      for (int first = 0; first < rows; first += chunkRows) {
        action.accept(read(inputs, first, Math.min(chunkRows, rows - first)));
      }
    }
  }

  private Chunk read(int[] inputs, int first, int rows) {
    Shares used = ones(basis, rows);
    List<Shares> values = new ArrayList<>();
    for (int input : inputs) {
      Declaration owner = table.owners().get(input);
      int width = owner.columns().size();
      boolean weighted = table.weightsOf(input).isPresent();
      Shares own =
          Shares.read(
              basis, shares.get(input - firstInput), first, rows, weighted ? width + 1 : width);
      if (weighted || (owner.presence() && joinedRows.isEmpty())) {
        used = reshare.apply(used.times(own.columns(weighted ? width : 0, 1)));
      }
      int start = JointTable.firstValue(owner);
      values.add(own.columns() == width - start ? own : own.columns(start, width - start));
    }
    boolean clean =
        used.degree() == Degree.PUBLIC || (inputs.length == 1 && table.weights().isEmpty());
    return new Chunk(used, values.size() == 1 ? values.get(0) : Shares.beside(values), clean);
  }

  /** A public column of ones. */
  static Shares ones(Basis basis, int rows) {
    return new Shares(basis, Degree.PUBLIC, rows, 1).plus(BigInteger.ONE);
  }
}
