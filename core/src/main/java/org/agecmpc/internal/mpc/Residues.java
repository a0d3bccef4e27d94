package org.agecmpc.internal.mpc;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Crt;
import org.agecmpc.internal.field.Field;

/**
 * One worker's shares of a matrix of integers, in all primes of a basis, with all that is linear
 * and so needs no traffic. Immutable. Each result knows its degree and a bound on its integers, and
 * whatever reads integers off the residues refuses a bound that the primes cannot hold.
 */
public final class Residues {
  /** In place of a row's number: a row of zeros. */
  public static final int NO_ROW = -1;

  final Degree degree;
  final Bound bound;

  /** By prime, row by row. */
  final int[][] cells;

  private final Basis basis;
  private final int rows;
  private final int columns;

  Residues(Basis basis, Degree degree, Bound bound, int rows, int columns, int[][] cells) {
    this.basis = basis;
    this.degree = degree;
    this.bound = bound;
    this.rows = rows;
    this.columns = columns;
    this.cells = cells;
  }

  /** Zeros, which this package fills before it hands them out. */
  Residues(Basis basis, Degree degree, Bound bound, int rows, int columns) {
    this(
        basis,
        degree,
        bound,
        rows,
        columns,
        new int[basis.primes()][Math.multiplyExact(rows, columns)]);
  }

  /** Public integers, row by row. */
  public static Residues of(Basis basis, int rows, int columns, BigInteger... values) {
    if (values.length != rows * columns) {
      throw new IllegalArgumentException(values.length + " values for " + rows + "x" + columns);
    }
    BigInteger most =
        Arrays.stream(values).map(BigInteger::abs).reduce(BigInteger.ZERO, BigInteger::max);
    Residues known = new Residues(basis, Degree.PUBLIC, new Bound(most), rows, columns);
    for (int prime = 0; prime < basis.primes(); prime++) {
      Field field = basis.field(prime);
      Arrays.setAll(known.cells[prime], i -> field.reduce(values[i]));
    }
    return known;
  }

  /** One public integer in every cell. */
  public static Residues filled(Basis basis, int rows, int columns, BigInteger value) {
    Residues known = new Residues(basis, Degree.PUBLIC, new Bound(value.abs()), rows, columns);
    for (int prime = 0; value.signum() != 0 && prime < basis.primes(); prime++) {
      Arrays.fill(known.cells[prime], basis.field(prime).reduce(value));
    }
    return known;
  }

  /** A public column of ones. */
  public static Residues ones(Basis basis, int rows) {
    return filled(basis, rows, 1, BigInteger.ONE);
  }

  /** The cells of all parts, one part after another, as a column. */
  public static Residues concat(List<Residues> parts) {
    Residues all = holding(parts, parts.stream().mapToInt(Residues::size).sum(), 1);
    int at = 0;
    for (Residues part : parts) {
      for (int prime = 0; prime < all.cells.length; prime++) {
        System.arraycopy(part.cells[prime], 0, all.cells[prime], at, part.size());
      }
      at += part.size();
    }
    return all;
  }

  /** Matrices with the same columns, one below another. */
  public static Residues below(List<Residues> parts) {
    return parts.size() == 1
        ? parts.get(0)
        : concat(parts).shaped(parts.stream().mapToInt(Residues::rows).sum(), parts.get(0).columns);
  }

  /** Matrices with the same rows, side by side. */
  public static Residues beside(List<Residues> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Residues all =
        holding(parts, parts.get(0).rows, parts.stream().mapToInt(Residues::columns).sum());
    int at = 0;
    for (Residues part : parts) {
      require(part.rows == all.rows, all, part);
      part.copyColumns(0, all, at, part.columns);
      at += part.columns;
    }
    return all;
  }

  private static Residues holding(List<Residues> parts, int rows, int columns) {
    Degree degree = Degree.PUBLIC;
    Bound bound = Bound.ZERO;
    for (Residues part : parts) {
      require(part.basis.equals(parts.get(0).basis), parts.get(0), part);
      degree = degree.plus(part.degree);
      bound = bound.max(part.bound);
    }
    return new Residues(parts.get(0).basis, degree, bound, rows, columns);
  }

  private void copyColumns(int first, Residues into, int at, int count) {
    for (int prime = 0; prime < cells.length; prime++) {
      Strides.copy(cells[prime], first, columns, into.cells[prime], at, into.columns, rows, count);
    }
  }

  public Basis basis() {
    return basis;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public int size() {
    return rows * columns;
  }

  /** Whether every worker knows the values. */
  public boolean isPublic() {
    return degree == Degree.PUBLIC;
  }

  /** Whether these are a product, which must be reshared before it is a factor. */
  public boolean isProduct() {
    return degree == Degree.DOUBLE;
  }

  /** The largest absolute value that a cell can have. */
  public BigInteger bound() {
    return bound.require();
  }

  /** The same shares, with a bound that the caller has proved and that arithmetic cannot see. */
  public Residues within(BigInteger most) {
    return new Residues(basis, degree, new Bound(most), rows, columns, cells);
  }

  /** The same shares, of which only the residue in each prime matters. */
  Residues unbounded() {
    return new Residues(basis, degree, Bound.NONE, rows, columns, cells);
  }

  /** The same shares in some first primes only. */
  public Residues in(Basis first) {
    if (first.primes() > basis.primes() || !first.equals(basis.part(0, first.primes()))) {
      throw new IllegalArgumentException(this + " are not in those " + first.primes() + " primes");
    }
    return new Residues(first, degree, bound, rows, columns, Arrays.copyOf(cells, first.primes()));
  }

  /** The same cells, counted row by row, in a new shape. */
  public Residues shaped(int newRows, int newColumns) {
    if (newRows * newColumns != size()) {
      throw new IllegalArgumentException(this + " cannot be " + newRows + "x" + newColumns);
    }
    return new Residues(basis, degree, bound, newRows, newColumns, cells);
  }

  /** Neighbouring cells, counted row by row, in a new shape. */
  public Residues slice(int firstCell, int newRows, int newColumns) {
    Residues part = new Residues(basis, degree, bound, newRows, newColumns);
    for (int prime = 0; prime < cells.length; prime++) {
      System.arraycopy(cells[prime], firstCell, part.cells[prime], 0, part.size());
    }
    return part;
  }

  /** Some neighbouring columns. */
  public Residues columns(int first, int count) {
    return select(IntStream.range(first, first + count).toArray());
  }

  /** Any columns, in any order. */
  public Residues select(int... wanted) {
    if (wanted.length == columns && Arrays.equals(wanted, IntStream.range(0, columns).toArray())) {
      return this;
    }
    Residues part = new Residues(basis, degree, bound, rows, wanted.length);
    for (int at = 0, run; at < wanted.length; at += run) {
      for (run = 1; at + run < wanted.length && wanted[at + run] == wanted[at] + run; ) {
        run++;
      }
      copyColumns(Objects.checkFromIndexSize(wanted[at], run, columns), part, at, run);
    }
    return part;
  }

  /** A matrix whose cell (row, column) is this one's cell at an index, counted row by row. */
  public Residues pick(int newRows, int newColumns, IntBinaryOperator index) {
    Residues picked = new Residues(basis, degree, bound, newRows, newColumns);
    int[] from = new int[picked.size()];
    Arrays.setAll(from, i -> index.applyAsInt(i / newColumns, i % newColumns));
    for (int prime = 0; prime < cells.length; prime++) {
      Strides.gather(cells[prime], from, picked.cells[prime]);
    }
    return picked;
  }

  /** Any rows, in any order, or {@link #NO_ROW}. */
  public Residues rows(int[] wanted) {
    Residues some = new Residues(basis, degree, bound, wanted.length, columns);
    for (int prime = 0; prime < cells.length; prime++) {
      Strides.gatherRows(cells[prime], columns, wanted, some.cells[prime]);
    }
    return some;
  }

  public Residues transposed() {
    if (rows == 1 || columns == 1) {
      return shaped(columns, rows);
    }
    Residues flipped = new Residues(basis, degree, bound, /* rows= */ columns, /* columns= */ rows);
    for (int prime = 0; prime < cells.length; prime++) {
      Strides.transpose(cells[prime], rows, columns, flipped.cells[prime]);
    }
    return flipped;
  }

  /** Multiplies by a decimal, taking 0.1 to be the inverse of 10. The bound is lost. */
  public Residues timesDecimal(BigDecimal factor) {
    if (factor.compareTo(BigDecimal.ONE) == 0) {
      return unbounded();
    }
    Residues product = new Residues(basis, degree, Bound.NONE, rows, columns);
    for (int prime = 0; prime < cells.length; prime++) {
      Field field = basis.field(prime);
      int[] weight = {field.reduce(factor)};
      Arithmetic.combine(
          field, weight, new int[][] {cells[prime]}, new int[1], product.cells[prime], 0, size());
    }
    return product;
  }

  public Residues plus(Residues other) {
    return new Combination().plus(1, this).plus(1, other).sum();
  }

  public Residues minus(Residues other) {
    return new Combination().plus(1, this).plus(-1, other).sum();
  }

  /** Adds a public number to every cell. */
  public Residues plus(BigInteger constant) {
    return new Combination().plus(1, this).plus(constant).sum();
  }

  public Residues times(BigInteger factor) {
    return new Combination().plus(factor, this).sum();
  }

  /**
   * Multiplies each column by 10 to a power. A negative one takes 0.1 to be the inverse of 10,
   * which is how owners upload decimals. The bound is lost.
   */
  public Residues timesPowersOfTen(int[] exponents) {
    if (exponents.length != columns) {
      throw new IllegalArgumentException(exponents.length + " exponents for " + this);
    }
    if (size() == 0 || Arrays.stream(exponents).allMatch(exponent -> exponent == 0)) {
      return unbounded();
    }
    Residues product = new Residues(basis, degree, Bound.NONE, rows, columns);
    for (int prime = 0; prime < cells.length; prime++) {
      Field field = basis.field(prime);
      Map<Integer, Integer> powers = new HashMap<>();
      int[] factors = product.cells[prime];
      for (int column = 0; column < columns; column++) {
        factors[column] =
            powers.computeIfAbsent(exponents[column], power -> field.power(10, power));
      }
      Strides.repeat(factors, columns);
      Arithmetic.multiplyEntries(field, block(prime), product.block(prime), factors, 0);
    }
    return product;
  }

  /** In each column, the sums of the rows from the first to each. */
  public Residues runningSums() {
    Residues sums = new Residues(basis, degree, bound.times(rows), rows, columns);
    for (int prime = 0; prime < cells.length; prime++) {
      Strides.accumulate(basis.field(prime), cells[prime], columns, sums.cells[prime]);
    }
    return sums;
  }

  /** Public values as the integers closest to zero, row by row. */
  public BigInteger[] integers() {
    if (!isPublic()) {
      throw new IllegalStateException("shares must be opened before they are read");
    }
    int[][] residues = new int[cells.length][];
    Arrays.setAll(residues, prime -> cells[prime].clone());
    Crt crt = new Crt(basis.fields(), residues, size());
    return IntStream.range(0, size()).mapToObj(crt::get).toArray(BigInteger[]::new);
  }

  /** Writes the residues of public values to an array for each prime, from some cell on. */
  public void copyTo(int[][] residues, int at) {
    if (!isPublic()) {
      throw new IllegalStateException("shares must be opened before they are read");
    }
    for (int prime = 0; prime < cells.length; prime++) {
      System.arraycopy(cells[prime], 0, residues[prime], at, size());
    }
  }

  /** Whether public values are all 0. */
  boolean isZero() {
    if (!isPublic()) {
      throw new IllegalStateException("shares must be opened before they are read");
    }
    return Arrays.stream(cells).flatMapToInt(Arrays::stream).allMatch(cell -> cell == 0);
  }

  Block block(int prime) {
    return Block.over(cells[prime], rows, columns);
  }

  static void require(boolean fit, Residues a, Residues b) {
    if (!fit) {
      throw new IllegalArgumentException("these do not fit: " + a + " and " + b);
    }
  }

  @Override
  public String toString() {
    return "Residues[" + rows + "x" + columns + ", " + degree + ", " + cells.length + " primes]";
  }
}
