package org.agecmpc.internal.mpc;

/** A sum of matrix products AᵀB, which takes no traffic however many rows they have. */
public final class ProductSum {
  private final Evaluator evaluator;
  private Residues sum;

  /** Starts at zero. */
  public ProductSum(Evaluator evaluator, Basis basis, int rows, int columns) {
    this.evaluator = evaluator;
    this.sum = new Residues(basis, Degree.PUBLIC, Bound.ZERO, rows, columns);
  }

  public void add(Residues a, Residues b) {
    sum = evaluator.addProduct(sum, a, b);
  }

  /** The sum so far, not yet reshared. */
  public Residues value() {
    return sum.slice(0, sum.rows(), sum.columns());
  }
}
