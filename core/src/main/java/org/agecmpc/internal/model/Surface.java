package org.agecmpc.internal.model;

import org.agecmpc.internal.mpc.Residues;

/** A likelihood as one worker has it. Each value is that of some {@link DerivativeSums}. */
public interface Surface {
  Residues atOrigin();

  /** At coefficients for the terms as integers, which have passed the workers' check. */
  Residues at(Residues beta);
}
