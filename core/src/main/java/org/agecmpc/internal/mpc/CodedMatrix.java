package org.agecmpc.internal.mpc;

import java.util.List;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;

/**
 * A matrix that workers keep as the right factor of a coded product: worker n has F_B(αₙ), which is
 * 1/(st) of its size.
 *
 * @param code with the proved points of all its primes
 */
public record CodedMatrix(Code code, int rows, int columns) {
  public DegreeTable table() {
    return code.table();
  }

  List<Points> points() {
    return code.pins().orElseThrow().points();
  }

  public List<Field> fields() {
    return points().stream().map(Points::field).toList();
  }

  int shareRows() {
    return (rows - 1) / table().s() + 1;
  }

  int shareColumns() {
    return (columns - 1) / table().t() + 1;
  }

  /** The rows of one block of a left factor with so many. */
  int blockRows(int leftRows) {
    return (leftRows - 1) / table().t() + 1;
  }

  /** What all workers send for its product with so many rows, in some first primes. */
  public long traffic(Basis basis, int leftRows) {
    long holders = basis.z() + 1L;
    long workers = table().workers();
    long cells =
        blockRows(leftRows)
            * (holders * (workers - 1) * shareRows() + (workers - holders) * shareColumns());
    return cells * basis.primes() * Block.BYTES_PER_RESIDUE
        + workers * CodedProducts.CALL_BYTES
        + new Traffic(basis).deal((long) leftRows * columns);
  }

  /** The seeds that its first product in a round takes, and the word that ends the round. */
  public long setUp() {
    return table().workers()
        * ((2L * table().z() + 1) * KeyStream.SEED_BYTES + CodedProducts.CALL_BYTES);
  }
}
