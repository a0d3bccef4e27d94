package org.agecmpc.internal.model;

import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Triangle;

/** A worker's sums over rows: the gradient Xᵀr and half the Hessian XᵀWX. */
public final class DerivativeSums {
  private final Evaluator evaluator;
  private final Model model;
  private final Basis sums;
  private final ProductSum gradient;
  private final Triangle hessian;

  public DerivativeSums(Evaluator evaluator, Model model) {
    this.evaluator = evaluator;
    this.model = model;
    this.sums = model.sums(evaluator.basis());
    this.gradient = new ProductSum(evaluator, sums, 1, model.size());
    this.hessian = new Triangle(evaluator, sums, model.size());
  }

  /**
   * Adds some rows. In one that does not count, the residual and the weight must be 0, or every
   * term.
   */
  public void add(Residues terms, Residues residual, Residues weight) {
    Residues x = terms.in(sums);
    Residues w = weight.in(sums);
    gradient.add(residual.in(sums), x);
    // The intercept is 1 in each row that counts, and others meet zeros. So it takes no product.
    Residues weighted =
        model.intercept()
            ? Residues.beside(List.of(w, evaluator.multiply(x.columns(1, model.size() - 1), w)))
            : evaluator.multiply(x, w);
    hessian.add(weighted, x);
  }

  /** Both as one column, which is not yet reshared. */
  public Residues value() {
    return Residues.concat(List.of(gradient.value(), hessian.packed()))
        .within(model.derivativeBound());
  }
}
