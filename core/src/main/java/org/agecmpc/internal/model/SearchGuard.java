package org.agecmpc.internal.model;

import java.util.Objects;
import java.util.function.ToLongFunction;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Challenge;
import org.agecmpc.internal.mpc.ClaimOutline;
import org.agecmpc.internal.mpc.ClaimVerifier;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Traffic;
import org.jspecify.annotations.Nullable;

/** Holds the master to the {@link SearchRules}. It gives no β, but the reasons for one. */
final class SearchGuard implements FitGuard {

  /** The first Hessian, the last, and what converting or multiplying that one takes. */
  private static final int COPIES_OF_A_HESSIAN = 4;

  private final Model model;
  private final Basis sums;
  private final Basis wide;
  private final ClaimOutline first;
  private final ClaimOutline later;

  SearchGuard(Model model, Basis basis) {
    this.model = model;
    this.sums = model.sums(basis);
    this.first = new ClaimOutline(basis.part(0, 1));
    this.later = new ClaimOutline(first.basis());
    Residues derivatives = first.shares(model.derivatives(), model.derivativeBound());
    Residues challenge = first.constant(model.size(), Challenge.MOST);
    SearchRules rules = new SearchRules(model, first, derivatives);
    rules.next(first, derivatives, challenge, SearchGuard::unknown);
    rules.next(later, derivatives, challenge, SearchGuard::unknown);
    this.wide = basis.extended(first.range().max(later.range()));
  }

  private static SearchRules.Intent unknown() {
    throw new IllegalStateException("only the master knows its move");
  }

  /** The primes of the claims. */
  Basis wide() {
    return wide;
  }

  @Override
  public Watch start(Evaluator evaluator) {
    return new Watch() {
      private @Nullable SearchRules rules;
      private @Nullable Residues answer;
      private @Nullable Residues challenge;
      private @Nullable Residues gram;

      @Override
      public void measured(Residues first) {
        gram = first.within(model.derivativeBound());
      }

      @Override
      public void answered(Residues derivatives) {
        answer = derivatives.within(model.derivativeBound());
        challenge = Challenge.draw(evaluator, wide, model.size());
      }

      @Override
      public Residues next() {
        Residues derivatives = Conversion.toBasis(evaluator, Objects.requireNonNull(answer), wide);
        Residues measure =
            gram == null || rules != null ? derivatives : Conversion.toBasis(evaluator, gram, wide);
        ClaimVerifier claim = new ClaimVerifier(evaluator, wide, rules == null ? first : later);
        if (rules == null) {
          rules = new SearchRules(model, claim, measure);
        }
        Residues beta =
            rules.next(claim, derivatives, Objects.requireNonNull(challenge), SearchGuard::unknown);
        if (!claim.holds(Fact.COEFFICIENTS_PASS)) {
          throw new RefusedException(
              "the master asked for coefficients that Newton's method does not lead to, or that are out of range, so the workers give it nothing more; collect with an unaltered cmpc");
        }
        return beta;
      }
    };
  }

  @Override
  public long betweenWorkers(int iterations) {
    Traffic traffic = new Traffic(sums);
    long widening = traffic.conversion(model.derivativeBound(), true, wide, model.derivatives());
    return iterations * (traffic.workers() - 1) * Challenge.bytes(traffic)
        + (model.releasesGram() ? widening : 0)
        + overClaims(iterations, outline -> widening + outline.betweenWorkers(wide));
  }

  @Override
  public long withMaster(int iterations) {
    return iterations * Challenge.bytes(new Traffic(sums))
        + overClaims(iterations, outline -> outline.fromMaster(wide));
  }

  private long overClaims(int iterations, ToLongFunction<ClaimOutline> bytes) {
    return iterations < 2
        ? 0
        : bytes.applyAsLong(first) + (iterations - 2L) * bytes.applyAsLong(later);
  }

  @Override
  public long memory() {
    long cells =
        (long) (COPIES_OF_A_HESSIAN + sums.z()) * model.derivatives()
            + Math.max(first.cells(), later.cells());
    return cells * wide.primes() * Integer.BYTES;
  }
}
