package org.agecmpc.internal.mpc;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * One worker's shares of a table that a round has made, in memory if they are few and otherwise in
 * a temporary file. They are stored by prime, run of columns and row.
 */
public final class Spill implements StoredShares, AutoCloseable {
  private static final int CELLS_PER_READ = 1 << 15;

  private final Basis basis;
  private final List<Integer> primes;
  private final int rows;
  private final int columns;
  private final List<ColumnRun> runs;
  private final Scratch scratch;

  /** Makes room for the columns of some runs. */
  public Spill(Basis basis, int rows, List<ColumnRun> runs, Path directory) {
    this.basis = basis;
    this.primes = basis.fields().stream().map(Field::prime).toList();
    this.rows = rows;
    this.columns = runs.stream().mapToInt(ColumnRun::width).sum();
    this.runs = List.copyOf(runs);
    this.scratch = new Scratch(directory, bytes(primes.size(), rows, columns));
  }

  private static long bytes(int primes, long rows, int columns) {
    return rows * columns * primes * Block.BYTES_PER_RESIDUE;
  }

  /** The disk that a table of this size takes. */
  public static long diskBytes(int primes, long rows, int columns) {
    long bytes = bytes(primes, rows, columns);
    return bytes <= Scratch.MAX_IN_MEMORY ? 0 : bytes;
  }

  /** The most heap that a table of up to this size takes. */
  public static long heapBytes(int primes, long rows, int columns) {
    return Math.min(Scratch.MAX_IN_MEMORY, bytes(primes, rows, columns));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  Basis basis() {
    return basis;
  }

  List<ColumnRun> runs() {
    return runs;
  }

  /** Stores some whole rows, which are no product. */
  public void write(int firstRow, Residues shares) {
    if (shares.isProduct()
        || shares.columns() != columns
        || shares.basis().primes() != primes.size()) {
      throw new IllegalArgumentException("these do not fit the table: " + shares);
    }
    for (ColumnRun run : runs) {
      Residues part = shares.columns(run.first(), run.width());
      for (int prime = 0; prime < primes.size(); prime++) {
        write(part.basis().field(prime), run, firstRow, part.block(prime));
      }
    }
  }

  void write(Field field, ColumnRun run, int firstRow, Block shares) {
    Objects.checkFromIndexSize(firstRow, shares.rows(), rows);
    byte[] bytes = new byte[shares.size() * Block.BYTES_PER_RESIDUE];
    shares.pack(bytes, 0);
    scratch.write(position(field, run, firstRow), bytes, bytes.length);
  }

  private long position(Field field, ColumnRun run, int row) {
    int prime = Objects.checkIndex(primes.indexOf(field.prime()), primes.size());
    long columnsBefore = (long) prime * columns + run.first();
    return (columnsBefore * rows + (long) row * run.width()) * Block.BYTES_PER_RESIDUE;
  }

  @Override
  public void residues(Field field, int firstRow, int count, int[] into) {
    Objects.checkFromIndexSize(firstRow, count, rows);
    Block part = new Block();
    for (ColumnRun run : runs) {
      int width = run.width();
      int step = Math.min(count, Math.max(1, CELLS_PER_READ / width));
      byte[] bytes = new byte[step * width * Block.BYTES_PER_RESIDUE];
      for (int done = 0; done < count; done += step) {
        part.resize(Math.min(step, count - done), width);
        scratch.read(
            position(field, run, firstRow + done), bytes, part.size() * Block.BYTES_PER_RESIDUE);
        if (!part.unpack(field, bytes, 0)) {
          throw new IllegalStateException("a temporary file of shares was damaged");
        }
        Strides.copy(
            part.cells(),
            0,
            width,
            into,
            done * columns + run.first(),
            columns,
            part.rows(),
            width);
      }
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
