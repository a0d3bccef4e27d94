package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.mpc.Laplace;
import org.agecmpc.internal.mpc.Noising;

/**
 * What makes a tabulation differentially private. The noise is added before any threshold.
 *
 * @param laws one for each quantity
 * @param cap holds for the totals; different keys are counted in all rows
 * @param skipsMinimums whether the exact query would also hold some branch or table to the minimum
 */
public record Noise(List<Laplace> laws, int z, Optional<RowCap> cap, boolean skipsMinimums) {
  public Noise {
    laws = List.copyOf(laws);
  }

  /** The most that it adds to a quantity, by its position. */
  BigInteger bound(int quantity) {
    return Noising.bound(laws.get(quantity), z);
  }
}
