package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Challenge;
import org.agecmpc.internal.mpc.Claim;
import org.agecmpc.internal.mpc.Residues;
import org.jspecify.annotations.Nullable;

/** Follows a search in the clear, and lets pass whatever workers on shares could let pass. */
final class PlainReferee {

  /** What a master does to the integers that it should give. */
  interface Cheat {
    Cheat NONE = (given, most, honest) -> honest;

    /** The given integers are numbered through the whole search. */
    BigInteger[] alter(int given, BigInteger most, BigInteger[] honest);
  }

  private final PlainWorkers workers;
  private final Basis wide;
  private final Cheat cheat;
  private final Random challenges = new Random(1);
  private @Nullable SearchRules rules;
  private boolean holds = true;

  /** How many times the master has given integers. */
  int givens;

  /** The last answer, and the β that it is for. */
  BigInteger[] integers;

  List<BigDecimal> beta = Collections.nCopies(3, BigDecimal.ZERO);

  PlainReferee(PlainWorkers workers, Basis wide, Cheat cheat) {
    this.workers = workers;
    this.wide = wide;
    this.cheat = cheat;
    this.integers = workers.integers(beta);
  }

  static Basis wide(PlainWorkers workers) {
    return new SearchGuard(workers.model(), workers.basis()).wide();
  }

  Iterate latest() {
    return workers.iterate(beta, integers);
  }

  boolean allows(Move.Kind kind, int halvings, boolean arrived) {
    Iterate latest = latest();
    return allows(
        new Move(kind, halvings, latest, arrived, List.of()),
        arrived
            ? new NewtonSystem(workers.model()).solver(integers, latest.hessian())
            : UnaryOperator.identity());
  }

  boolean allows(Move move, UnaryOperator<BigInteger[]> solve) {
    Model model = workers.model();
    Claim claim = new Judge();
    Residues known =
        Residues.of(wide, integers.length, 1, integers).within(model.derivativeBound());
    if (rules == null) {
      rules = new SearchRules(model, claim, known);
    }
    BigInteger[] drawn =
        challenges.longs(3).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
    Residues challenge = Residues.of(wide, 3, 1, drawn).within(Challenge.MOST);
    BigDecimal unit = BigDecimal.valueOf(2).pow(model.point());
    Residues next = rules.next(claim, known, challenge, () -> new SearchRules.Intent(move, solve));
    beta = Arrays.stream(next.integers()).map(b -> new BigDecimal(b).divide(unit)).toList();
    integers = workers.integers(beta);
    return holds;
  }

  private final class Judge extends Claim {

    Judge() {
      super(wide);
    }

    @Override
    public Residues given(int rows, BigInteger most, Supplier<BigInteger[]> hint) {
      BigInteger[] values = cheat.alter(givens++, most, hint.get());
      BigInteger reach = reach(most);
      holds &= Arrays.stream(values).allMatch(value -> value.abs().compareTo(reach) <= 0);
      return Residues.of(wide, rows, 1, values).within(reach);
    }

    @Override
    public void zero(Residues x) {
      holds &= Arrays.stream(x.integers()).allMatch(value -> value.signum() == 0);
    }

    @Override
    public void notNegative(Residues x) {
      holds &= Arrays.stream(x.integers()).allMatch(value -> value.signum() >= 0);
    }
  }
}
