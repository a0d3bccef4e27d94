package org.agecmpc.internal.coded.protocol;

import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * The room that some packed residues take, whatever their prime.
 *
 * @param lanes runs of 32 cells, which take one int for each bit of the prime
 * @param looseCells cells that take three bytes
 */
public record PackedSize(long lanes, long looseCells) {
  public static final PackedSize NOTHING = new PackedSize(0, 0);

  public PackedSize plus(PackedSize other) {
    return new PackedSize(
        Math.addExact(lanes, other.lanes), Math.addExact(looseCells, other.looseCells));
  }

  /** Exact below 2⁵³, and at most the largest long. */
  public long bytes(Field field) {
    return (long)
        ((double) lanes * field.bits() * Integer.BYTES
            + (double) looseCells * Block.BYTES_PER_RESIDUE);
  }
}
