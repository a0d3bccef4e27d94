package org.agecmpc.internal.model;

import java.math.BigInteger;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Claim;
import org.agecmpc.internal.mpc.Residues;
import org.jspecify.annotations.Nullable;

/** The master's side of a {@link SearchGuard}. */
final class SearchProof {

  private final Model model;
  private final NewtonSystem system;
  private final Basis wide;
  private @Nullable SearchRules rules;
  private @Nullable Residues gram;

  SearchProof(Model model, Basis basis) {
    this.model = model;
    this.system = new NewtonSystem(model);
    this.wide = new SearchGuard(model, basis).wide();
  }

  /** Takes the answer that holds XᵀX, if one comes before the first iteration. */
  void measured(BigInteger[] answer) {
    gram = known(answer);
  }

  private Residues known(BigInteger[] answer) {
    return Residues.of(wide, answer.length, 1, answer).within(model.derivativeBound());
  }

  /** The primes of its claims and challenges. */
  Basis wide() {
    return wide;
  }

  /**
   * Makes the claim for a move, and returns the β that the workers then take.
   *
   * @param derivatives the integers of the last iteration
   * @param challenge the one that came with them
   */
  BigInteger[] claim(Claim claim, Move move, BigInteger[] derivatives, Residues challenge) {
    Residues known = known(derivatives);
    if (rules == null) {
      rules = new SearchRules(model, claim, gram == null ? known : gram);
    }
    SearchRules.Intent intent =
        new SearchRules.Intent(move, system.solver(derivatives, move.from().hessian()));
    return rules.next(claim, known, challenge, () -> intent).integers();
  }
}
