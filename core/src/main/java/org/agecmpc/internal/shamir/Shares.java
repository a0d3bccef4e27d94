package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Crt;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Secret;

/**
 * One worker's shares of a matrix, in all primes of a basis, with what needs no traffic. Operations
 * return new shares and keep track of the degree.
 */
public final class Shares {
  private final Basis basis;
  private final Degree degree;
  private final Block[] blocks;

  /** Zeros, which the caller may fill through {@link #block} with shares of this degree. */
  public Shares(Basis basis, Degree degree, int rows, int columns) {
    this(basis, degree, new Block[basis.primes()]);
    Arrays.setAll(blocks, prime -> new Block(rows, columns));
  }

  private Shares(Basis basis, Degree degree, Block[] blocks) {
    this.basis = basis;
    this.degree = degree;
    this.blocks = blocks;
  }

  /** Public integers, row by row. */
  public static Shares of(Basis basis, int rows, int columns, BigInteger... values) {
    if (values.length != rows * columns) {
      throw new IllegalArgumentException(values.length + " values for " + rows + "x" + columns);
    }
    Shares known = new Shares(basis, Degree.PUBLIC, rows, columns);
    for (int prime = 0; prime < basis.primes(); prime++) {
      Field field = basis.field(prime);
      Arrays.setAll(known.cells(prime), i -> field.reduce(values[i]));
    }
    return known;
  }

  /** Reads some rows of this worker's share of a table that has so many columns. */
  public static Shares read(Basis basis, Secret share, int firstRow, int rows, int columns) {
    Shares read = new Shares(basis, Degree.SINGLE, rows, columns);
    for (int prime = 0; rows > 0 && prime < basis.primes(); prime++) {
      share.residues(basis.field(prime), firstRow, rows, read.cells(prime));
    }
    return read;
  }

  /** The cells of all parts, one part after another, as a column. */
  public static Shares concat(List<Shares> parts) {
    int size = parts.stream().mapToInt(Shares::size).sum();
    Shares all = new Shares(parts.get(0).basis, highest(parts), size, 1);
    int at = 0;
    for (Shares part : parts) {
      for (int prime = 0; prime < all.blocks.length; prime++) {
        System.arraycopy(part.cells(prime), 0, all.cells(prime), at, part.size());
      }
      at += part.size();
    }
    return all;
  }

  /** Matrices with the same rows, side by side. */
  public static Shares beside(List<Shares> parts) {
    int rows = parts.get(0).rows();
    int columns = parts.stream().mapToInt(Shares::columns).sum();
    Shares all = new Shares(parts.get(0).basis, highest(parts), rows, columns);
    int at = 0;
    for (Shares part : parts) {
      require(part.rows() == rows, all, part);
      for (int prime = 0; prime < all.blocks.length; prime++) {
        copy(part.blocks[prime], 0, all.blocks[prime], at, part.columns());
      }
      at += part.columns();
    }
    return all;
  }

  private static Degree highest(List<Shares> parts) {
    parts.forEach(part -> require(part.basis.equals(parts.get(0).basis), parts.get(0), part));
    return parts.stream().map(Shares::degree).reduce(Degree.PUBLIC, Degree::plus);
  }

  private static void copy(Block from, int fromColumn, Block to, int toColumn, int count) {
    for (int row = 0; row < from.rows(); row++) {
      int source = row * from.columns() + fromColumn;
      System.arraycopy(from.cells(), source, to.cells(), row * to.columns() + toColumn, count);
    }
  }

  public Basis basis() {
    return basis;
  }

  public Degree degree() {
    return degree;
  }

  public int rows() {
    return blocks[0].rows();
  }

  public int columns() {
    return blocks[0].columns();
  }

  public int size() {
    return blocks[0].size();
  }

  /** The storage itself. */
  public Block block(int prime) {
    return blocks[prime];
  }

  /** The storage itself, row by row. */
  public int[] cells(int prime) {
    return blocks[prime].cells();
  }

  /** Some neighbouring columns. */
  public Shares columns(int first, int count) {
    Shares part = new Shares(basis, degree, rows(), count);
    for (int prime = 0; prime < blocks.length; prime++) {
      copy(blocks[prime], first, part.blocks[prime], 0, count);
    }
    return part;
  }

  /** Any columns, in any order. */
  public Shares select(int[] wanted) {
    Shares part = new Shares(basis, degree, rows(), wanted.length);
    for (int prime = 0; prime < blocks.length; prime++) {
      for (int row = 0; row < rows(); row++) {
        gather(cells(prime), row * columns(), wanted, part.cells(prime), row * wanted.length);
      }
    }
    return part;
  }

  private static void gather(int[] from, int start, int[] wanted, int[] to, int at) {
    for (int i = 0; i < wanted.length; i++) {
      to[at + i] = from[start + wanted[i]];
    }
  }

  /** Resharing for a party that computes alone: at z = 0, degree 2z is degree z. */
  public Shares reshareAlone() {
    if (basis.z() != 0) {
      throw new IllegalStateException("resharing takes all workers");
    }
    return degree == Degree.DOUBLE ? new Shares(basis, Degree.SINGLE, blocks) : this;
  }

  /** Neighbouring cells, counted row by row, in a new shape. */
  public Shares slice(int firstCell, int rows, int columns) {
    Shares part = new Shares(basis, degree, rows, columns);
    for (int prime = 0; prime < blocks.length; prime++) {
      System.arraycopy(cells(prime), firstCell, part.cells(prime), 0, part.size());
    }
    return part;
  }

  /** A matrix whose cell (row, column) is this one's cell at an index, counted row by row. */
  public Shares pick(int rows, int columns, IntBinaryOperator index) {
    Shares picked = new Shares(basis, degree, rows, columns);
    int[] from = new int[picked.size()];
    Arrays.setAll(from, i -> index.applyAsInt(i / columns, i % columns));
    for (int prime = 0; prime < blocks.length; prime++) {
      int[] cells = cells(prime);
      Arrays.setAll(picked.cells(prime), i -> cells[from[i]]);
    }
    return picked;
  }

  public Shares transpose() {
    return pick(columns(), rows(), (row, column) -> column * columns() + row);
  }

  /** The same storage, in some neighbouring primes only. */
  public Shares inPrimes(int first, int count) {
    return new Shares(
        basis.part(first, count), degree, Arrays.copyOfRange(blocks, first, first + count));
  }

  public Shares plus(Shares other) {
    return plus(BigInteger.ONE, other);
  }

  public Shares minus(Shares other) {
    return plus(BigInteger.ONE.negate(), other);
  }

  /** This plus weight·other. */
  public Shares plus(BigInteger weight, Shares other) {
    require(rows() == other.rows() && columns() == other.columns(), this, other);
    Shares sum = new Shares(basis, highest(List.of(this, other)), rows(), columns());
    for (int prime = 0; prime < blocks.length; prime++) {
      Field field = basis.field(prime);
      int[] weights = {1, field.reduce(weight)};
      int[][] terms = {cells(prime), other.cells(prime)};
      Arithmetic.combine(field, weights, terms, new int[2], sum.cells(prime), 0, size());
    }
    return sum;
  }

  /** Adds a public number to every cell. */
  public Shares plus(BigInteger constant) {
    Shares same = new Shares(basis, Degree.PUBLIC, rows(), columns());
    for (int prime = 0; prime < blocks.length; prime++) {
      Arrays.fill(same.cells(prime), basis.field(prime).reduce(constant));
    }
    return plus(same);
  }

  public Shares times(BigInteger factor) {
    return new Shares(basis, Degree.PUBLIC, rows(), columns()).plus(factor, this);
  }

  /** The entry-wise product, not yet reshared. The other may be one column, which scales rows. */
  public Shares times(Shares other) {
    boolean byRow = other.columns() != columns();
    require(rows() == other.rows() && (!byRow || other.columns() == 1), this, other);
    require(basis.equals(other.basis), this, other);
    Shares product = new Shares(basis, degree.times(other.degree), rows(), columns());
    for (int prime = 0; prime < blocks.length; prime++) {
      Block factors = other.blocks[prime];
      if (byRow) {
        factors = product.blocks[prime];
        for (int row = 0; row < rows(); row++) {
          Arrays.fill(
              factors.cells(), row * columns(), (row + 1) * columns(), other.cells(prime)[row]);
        }
      }
      Arithmetic.multiplyEntries(
          basis.field(prime), blocks[prime], factors, product.cells(prime), 0);
    }
    return product;
  }

  /** The matrix product thisᵀ·other, not yet reshared. */
  public Shares transposeTimes(Shares other) {
    Shares product = new Shares(basis, degree.times(other.degree), columns(), other.columns());
    product.addProduct(this, other);
    return product;
  }

  /** Adds aᵀb to these shares themselves, whose degree must hold it. */
  public void addProduct(Shares a, Shares b) {
    require(basis.equals(a.basis) && basis.equals(b.basis), a, b);
    require(degree.compareTo(a.degree.times(b.degree)) >= 0, this, a);
    for (int prime = 0; prime < blocks.length; prime++) {
      Arithmetic.multiplyAdd(basis.field(prime), a.blocks[prime], b.blocks[prime], blocks[prime]);
    }
  }

  /** Public values as the integers closest to zero, row by row. */
  public BigInteger[] integers() {
    if (degree != Degree.PUBLIC) {
      throw new IllegalStateException("shares must be opened before they are read");
    }
    int[][] residues = new int[blocks.length][];
    Arrays.setAll(residues, prime -> cells(prime).clone());
    Crt crt = new Crt(basis.fields(), residues, size());
    return IntStream.range(0, size()).mapToObj(crt::get).toArray(BigInteger[]::new);
  }

  private static void require(boolean fit, Shares a, Shares b) {
    if (!fit) {
      throw new IllegalArgumentException("these do not fit: " + a + " and " + b);
    }
  }

  @Override
  public String toString() {
    return "Shares[" + rows() + "x" + columns() + ", " + degree + ", " + blocks.length + " primes]";
  }
}
