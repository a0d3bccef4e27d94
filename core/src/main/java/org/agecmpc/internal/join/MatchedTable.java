package org.agecmpc.internal.join;

import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;

/** One worker's shares of an input's matched rows, stored by prime, run of columns and row. */
final class MatchedTable implements Secret {
  private static final int CELLS_PER_READ = 1 << 15;

  private final Declaration input;
  private final List<ColumnRun> runs;
  private final List<Integer> primes;
  private final int matched;
  private final Scratch scratch;
  private final long start;

  MatchedTable(
      Declaration input,
      List<ColumnRun> runs,
      List<Integer> primes,
      int matched,
      Scratch scratch,
      long start) {
    this.input = input;
    this.runs = runs;
    this.primes = primes;
    this.matched = matched;
    this.scratch = scratch;
    this.start = start;
  }

  static long bytes(Declaration input, int primes, long matched) {
    return matched * ColumnRun.columns(input) * primes * Block.BYTES_PER_RESIDUE;
  }

  Declaration input() {
    return input;
  }

  List<ColumnRun> runs() {
    return runs;
  }

  void write(Field field, ColumnRun run, int firstRow, Block shares, byte[] buffer) {
    shares.pack(buffer, 0);
    scratch.write(position(field, run, firstRow), buffer, shares.size() * Block.BYTES_PER_RESIDUE);
  }

  private long position(Field field, ColumnRun run, int row) {
    int prime = Objects.checkIndex(primes.indexOf(field.prime()), primes.size());
    long columnsBefore =
        (long) prime * ColumnRun.columns(input) + run.first() - runs.get(0).first();
    return start + (columnsBefore * matched + (long) row * run.width()) * Block.BYTES_PER_RESIDUE;
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    Objects.checkFromIndexSize(firstRow, rows, matched);
    int columns = input.columns().size();
    Block part = new Block();
    for (ColumnRun run : runs) {
      int width = run.width();
      int step = Math.min(rows, Math.max(1, CELLS_PER_READ / width));
      byte[] bytes = new byte[step * width * Block.BYTES_PER_RESIDUE];
      for (int done = 0; done < rows; done += step) {
        part.resize(Math.min(step, rows - done), width);
        scratch.read(
            position(field, run, firstRow + done), bytes, part.size() * Block.BYTES_PER_RESIDUE);
        if (!part.unpack(field, bytes, 0)) {
          throw new IllegalStateException("the temporary file of the matched rows was damaged");
        }
        spread(part, into, done * columns + run.first(), columns);
      }
    }
    if (input.presence()) {
      for (int row = 0; row < rows; row++) {
        into[row * columns] = 1;
      }
    }
  }

  private static void spread(Block part, int[] into, int offset, int columns) {
    int width = part.columns();
    for (int row = 0; row < part.rows(); row++) {
      System.arraycopy(part.cells(), row * width, into, offset + row * columns, width);
    }
  }

  /** The same for every input, since the rows are lined up. */
  @Override
  public KeyDigest keys() {
    return new KeyDigest();
  }
}
