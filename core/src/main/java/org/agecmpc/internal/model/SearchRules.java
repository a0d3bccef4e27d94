package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.mpc.Claim;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Triangle;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Newton}'s search may do, as a {@link Claim} about each move. The master and the
 * workers each keep one through a fit, the one in the clear and the others on shares. So no worker
 * learns which move was made.
 */
final class SearchRules {

  /**
   * What only the master knows.
   *
   * @param solve for the matrix of the last iteration, as {@link NewtonSystem#solver} gives it
   */
  record Intent(Move move, UnaryOperator<BigInteger[]> solve) {}

  /**
   * A point that the search has gone to.
   *
   * @param before the decrement of the one before it
   */
  private record Base(Residues beta, Residues step, Residues decrement, Residues before) {}

  /** Flags for the kinds of move, and then for a step with each number of halvings. */
  private record Choice(Claim claim, Residues flags) {
    static final int FIRST_STEP = flagOf(Move.Kind.STEP);
    static final int COUNT = FIRST_STEP + Newton.MOST_HALVINGS + 1;

    /** Steps come last, so that their halvings can follow. */
    static int flagOf(Move.Kind kind) {
      return List.of(Move.Kind.values()).indexOf(kind);
    }

    Residues is(Move.Kind kind) {
      return kind == Move.Kind.STEP
          ? ofStep(halvings -> BigInteger.ONE).within(BigInteger.ONE)
          : flags.slice(flagOf(kind), 1, 1);
    }

    /** A function of a step's halvings, or 0 for another move. */
    Residues ofStep(IntFunction<BigInteger> value) {
      BigInteger[] values = new BigInteger[COUNT];
      Arrays.setAll(values, k -> k < FIRST_STEP ? BigInteger.ZERO : value.apply(k - FIRST_STEP));
      return claim.dot(flags, Residues.of(claim.basis(), COUNT, 1, values));
    }
  }

  private static final BigInteger WHOLE_STEP = BigInteger.ONE.shiftLeft(Newton.MOST_HALVINGS);

  private final Model model;
  private final NewtonSystem system;

  /** XᵀX/4, which for a logistic fit is the first Hessian. */
  private final Residues gram;

  /** Whether each of the last moves was a leap, the latest first. */
  private final Deque<Residues> leaps = new ArrayDeque<>();

  private Residues asked;
  private Residues shrunk;
  private Base base;

  /** The flags of the last move, unless there was none. */
  private @Nullable Residues last;

  /** Starts from the workers' first answer. */
  SearchRules(Model model, Claim claim, Residues origin) {
    this.model = model;
    this.system = new NewtonSystem(model);
    this.gram = hessian(origin);
    Residues zero = claim.constant(1, BigInteger.ZERO);
    this.asked =
        claim.constant(model.size(), BigInteger.ZERO).within(claim.reach(system.mostBeta()));
    this.shrunk = zero;
    this.base = new Base(asked, asked, zero, zero);
    // The first leap waits as if there had been one before the first iteration.
    for (int k = 0; k < Newton.ITERATIONS_BETWEEN_LEAPS; k++) {
      leaps.add(claim.constant(1, BigInteger.valueOf(k == 1 ? 1 : 0)).within(BigInteger.ONE));
    }
  }

  private Residues hessian(Residues derivatives) {
    return derivatives.slice(model.size(), Triangle.cells(model.size()), 1);
  }

  /** The next β, from the derivatives at the last one. It is of use only if the claim holds. */
  Residues next(Claim claim, Residues derivatives, Residues challenge, Supplier<Intent> intent) {
    Residues arrived = arrive(claim, derivatives, challenge, intent);
    Choice choice =
        new Choice(
            claim,
            claim.oneOf(
                Choice.COUNT,
                () -> Choice.flagOf(intent.get().move().kind()) + intent.get().move().halvings()));
    asked = destination(claim, choice, derivatives);

    Residues moved = asked.minus(base.beta());
    Residues gramAsked = claim.named(claim.symmetricTimes(gram, asked));
    Residues gramMoved = claim.named(claim.symmetricTimes(gram, moved));
    Residues longest = squaredLength(claim, Newton.LONGEST);
    claim.notNegative(Slack.of(claim.dot(asked, gramAsked), longest));

    // A step has one halving more than the last from the same base, or more if twice it is too
    // long.
    Residues due = claim.constant(1, BigInteger.ZERO);
    if (last != null) {
      Residues after =
          new Choice(claim, last).ofStep(halvings -> BigInteger.valueOf(halvings + 1L));
      due = claim.choose(arrived, due, after);
    }
    Residues step = choice.is(Move.Kind.STEP);
    Residues skipped =
        claim.named(choice.ofStep(BigInteger::valueOf).minus(claim.times(due, step)));
    claim.notNegative(skipped);
    atMost(claim, skipped, longest, claim.dot(asked.plus(moved), gramAsked.plus(gramMoved)));
    claim.zero(claim.times(due, step.plus(BigInteger.ONE.negate())));

    leap(claim, choice.is(Move.Kind.LEAP), claim.dot(moved, gramMoved));
    shrink(claim, choice.is(Move.Kind.SHRINK));
    last = choice.flags();
    return asked;
  }

  /** Makes the last point the base if the master says so and it is better. Returns that flag. */
  private Residues arrive(
      Claim claim, Residues derivatives, Residues challenge, Supplier<Intent> intent) {
    Residues gradient = system.gradient(claim, derivatives, asked);
    Residues arrived = claim.constant(1, BigInteger.ONE);
    Residues shorter = claim.constant(1, BigInteger.ZERO);
    if (last != null) {
      Choice was = new Choice(claim, last);
      Residues alongStep = was.is(Move.Kind.STEP).plus(was.is(Move.Kind.LEAP));
      Residues slope = claim.dot(gradient, base.step());
      Residues rise = claim.named(Slack.of(base.decrement(), slope.plus(base.decrement())));
      // The master stays, or the likelihood still rises there, or the step from there is shorter.
      Residues reason =
          claim.oneOf(
              3,
              () -> {
                boolean rises = sign(alongStep) > 0 && sign(rise) >= 0;
                return !intent.get().move().arrived() ? 0 : rises ? 1 : 2;
              });
      Residues rises = reason.slice(1, 1, 1);
      shorter = reason.slice(2, 1, 1);
      claim.zero(claim.times(rises, alongStep).minus(rises));
      claim.notNegative(claim.times(rises, rise));
      claim.zero(claim.times(shorter, was.is(Move.Kind.LEAP).plus(was.is(Move.Kind.SHRINK))));
      arrived = rises.plus(shorter).within(BigInteger.ONE);
    }
    Residues step =
        system.step(
            claim,
            hessian(derivatives),
            gradient,
            challenge,
            arrived,
            right -> intent.get().solve().apply(right));
    Residues decrement = claim.named(claim.dot(gradient, step));
    Residues settled = decrement(claim, Newton.SETTLED);
    claim.notNegative(claim.times(arrived, decrement.plus(settled)));
    atMost(claim, shorter, decrement, base.decrement().plus(settled));
    base =
        new Base(
            claim.choose(arrived, asked, base.beta()),
            claim.choose(arrived, step, base.step()),
            claim.choose(arrived, decrement, base.decrement()),
            claim.choose(arrived, base.decrement(), base.before()));
    return arrived;
  }

  /** Where the move leads from the base, to the nearest last bit. */
  private Residues destination(Claim claim, Choice choice, Residues derivatives) {
    BigInteger unit = WHOLE_STEP.shiftLeft(NewtonSystem.GUARD_BITS);
    Residues kept = choice.is(Move.Kind.SHRINK).times(whole(Newton.SHRUNK - 1, unit)).plus(unit);
    Residues multiple =
        choice
            .ofStep(WHOLE_STEP::shiftRight)
            .plus(choice.is(Move.Kind.LEAP).times(whole(Newton.LEAP, WHOLE_STEP)));
    Residues target = claim.times(base.beta(), kept).plus(unit.shiftRight(1));
    Residues guesses = choice.is(Move.Kind.GUESS);
    if (last == null && model.hasShortcuts() && FirstGuess.suits(model.analysis())) {
      GuessClaim guess =
          GuessClaim.of(
              claim,
              guesses,
              derivatives.slice(0, 1, 1),
              gram.slice(0, 1, 1),
              base.decrement(),
              system.decrementUnit());
      multiple = multiple.plus(guess.multiple());
      Residues shift = guess.shift().times(unit.shiftLeft(model.point() - GuessClaim.POINT));
      Residues others = claim.constant(model.size() - 1, BigInteger.ZERO);
      target = target.plus(Residues.concat(List.of(shift, others)));
    } else {
      claim.zero(guesses);
    }
    return claim.quotient(
        target.plus(claim.times(base.step(), multiple)),
        claim.constant(1, unit),
        system.mostBeta());
  }

  /** Only where the search is running away. */
  private void leap(Claim claim, Residues leap, Residues squaredLength) {
    if (model.analysis().ridge().signum() > 0 || !model.hasShortcuts()) {
      claim.zero(leap);
      return;
    }
    claim.zero(claim.times(leap, leaps.stream().reduce(Residues::plus).orElseThrow()));
    leaps.removeLast();
    leaps.addFirst(leap);
    atMost(claim, leap, base.decrement(), decrement(claim, Newton.NEAR_THE_TOP));
    atMost(claim, leap, base.before(), base.decrement().times(BigInteger.valueOf(Newton.SLOW)));
    atMost(claim, leap, squaredLength(claim, Newton.LEAP * Newton.LONG_STEP), squaredLength);
  }

  /** Only once, at the top. */
  private void shrink(Claim claim, Residues shrink) {
    if (!model.hasShortcuts()) {
      claim.zero(shrink);
      return;
    }
    claim.zero(claim.times(shrink, shrunk));
    shrunk = shrunk.plus(shrink).within(BigInteger.ONE);
    atMost(claim, shrink, base.decrement(), decrement(claim, Newton.SETTLED));
  }

  /** Requires it where the condition is above 0. */
  private static void atMost(Claim claim, Residues condition, Residues smaller, Residues larger) {
    claim.notNegative(claim.times(condition, claim.named(Slack.of(smaller, larger))));
  }

  private Residues decrement(Claim claim, double real) {
    return claim.constant(1, whole(real, system.decrementUnit()));
  }

  /** What vᵀ·gram·v is where Xv has this length. */
  private Residues squaredLength(Claim claim, double real) {
    BigInteger unit = BigInteger.ONE.shiftLeft(Sigmoid.POINT - 2 + 2 * model.point());
    return claim.constant(1, whole(real * real, unit));
  }

  private static BigInteger whole(double real, BigInteger unit) {
    return new BigDecimal(real).multiply(new BigDecimal(unit)).toBigInteger();
  }

  private static int sign(Residues cell) {
    return cell.integers()[0].signum();
  }
}
