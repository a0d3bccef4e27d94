package org.agecmpc.internal.stats;

/** Solved normal equations (XᵀX + λI)β = Xᵀy. Thread-safe. */
sealed interface Solution permits Cholesky, Sweep {
  Enclosure coefficient(int term);

  /** Returns an entry of (XᵀX + λI)⁻¹. */
  Enclosure inverse(int row, int column);

  /** Returns the least value of ‖y − Xβ‖² + λ‖β‖². */
  Enclosure minimum();
}
