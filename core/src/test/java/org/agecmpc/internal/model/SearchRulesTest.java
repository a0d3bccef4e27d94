package org.agecmpc.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.mpc.Basis;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a master can get past the rules, whatever it gives. FitGuardTest takes them to shares. */
class SearchRulesTest {

  /** The places of the reasons for arriving among their flags. */
  private static final int RISES = 1;

  private static final int SHORTER = 2;

  private static final double[][] ORDINARY = PlainWorkers.sample(60, 1, (a, b) -> a / 10 + b - 1);

  /** For each fault, the shortest walk found whose last turn has that fault and no other. */
  private static final Map<Walk.Fault, Walk> FAULTY = new EnumMap<>(Walk.Fault.class);

  @BeforeAll
  static void explore() {
    double[][] outlier = PlainWorkers.sample(40, 9, (a, b) -> a / 5);
    outlier[0] = new double[] {1e11, 0, 1};
    double[][] misplaced = PlainWorkers.sample(40, 9, (a, b) -> a / 5);
    misplaced[0] = new double[] {1e6, 0, 0};
    double[][] nearlyExact = PlainWorkers.sample(40, 3, (a, b) -> 99 * (2 * b - 1));
    Arrays.stream(nearlyExact).forEach(row -> row[0] += 1000 * row[2]);
    Random random = new Random(1);
    Arrays.stream(nearlyExact).forEach(row -> row[1] = random.nextInt(2));
    double[][] level = PlainWorkers.sample(60, 2, (a, b) -> a / 10 - 99 * b);
    for (PlainWorkers workers :
        List.of(
            PlainWorkers.of(ORDINARY, 0),
            PlainWorkers.of(level, 0),
            PlainWorkers.of(level, 1e-3),
            PlainWorkers.of(PlainWorkers.sample(30, 4, (a, b) -> 99 * (a + 0.5)), 0),
            PlainWorkers.of(rareLevel(14), 0),
            PlainWorkers.of(rareLevel(30), 0),
            PlainWorkers.of(misplaced, 0),
            PlainWorkers.of(outlier, 0),
            PlainWorkers.of(nearlyExact, 0))) {
      for (int walk = 0; walk < 6; walk++) {
        wander(Walk.start(workers), random);
      }
    }
  }

  /** Half of a small level says yes, and one in so many other rows. The first guess overshoots. */
  private static double[][] rareLevel(int every) {
    double[][] rows = new double[200][];
    Arrays.setAll(rows, i -> new double[] {i % 9, i < 4 ? 1 : 0, i == 1 || i % every == 0 ? 1 : 0});
    return rows;
  }

  private static void wander(Walk walk, Random random) {
    List<Walk.Turn> allowed = new ArrayList<>();
    for (boolean arrived : new boolean[] {true, false}) {
      if (arrived ? walk.latest().hessian().isSingular() : walk.turns().isEmpty()) {
        continue;
      }
      for (int choice = 0; choice < 7; choice++) {
        Move.Kind kind = List.of(Move.Kind.values()).get(Math.min(choice, 3));
        Walk.Turn turn = new Walk.Turn(kind, Math.max(0, choice - 3), arrived);
        Set<Walk.Fault> faults = walk.faults(turn);
        if (faults.isEmpty()) {
          allowed.addAll(Collections.nCopies(arrived ? 8 : 1, turn));
        } else if (faults.size() == 1) {
          FAULTY.compute(
              faults.iterator().next(),
              (fault, known) ->
                  known != null && known.turns().size() <= walk.turns().size() + 1
                      ? known
                      : walk.after(turn));
        }
      }
    }
    if (!allowed.isEmpty() && walk.turns().size() < 30) {
      wander(walk.after(allowed.get(random.nextInt(allowed.size()))), random);
    }
  }

  @ParameterizedTest
  @EnumSource(Walk.Fault.class)
  void aMoveThatBreaksOneRuleFailsWhateverReasonTheMasterGives(Walk.Fault fault) {
    for (int reason : new int[] {RISES, SHORTER}) {
      assertThat(allowsLastTurn(fault, reason, integers -> {})).isFalse();
    }
  }

  /** Where the gradient is 0, the likelihood rises as far as anywhere, and no step is shorter. */
  @Test
  void eachKindOfMoveIsTakenOnlyForItsOwnReasons() {
    Consumer<BigInteger[]> flat = integers -> Arrays.fill(integers, 0, 3, BigInteger.ZERO);
    assertThat(allowsLastTurn(Walk.Fault.WORSE_STEP_TAKEN, RISES, flat)).isTrue();
    assertThat(allowsLastTurn(Walk.Fault.WORSE_STEP_TAKEN, SHORTER, flat)).isTrue();
    assertThat(allowsLastTurn(Walk.Fault.WORSE_GUESS_TAKEN, RISES, flat)).isFalse();
    assertThat(allowsLastTurn(Walk.Fault.WORSE_GUESS_TAKEN, SHORTER, flat)).isTrue();
    assertThat(allowsLastTurn(Walk.Fault.WORSE_LEAP_TAKEN, RISES, flat)).isTrue();
    assertThat(allowsLastTurn(Walk.Fault.WORSE_LEAP_TAKEN, SHORTER, flat)).isFalse();
    assertThat(allowsLastTurn(Walk.Fault.SHRUNK_POINT_TAKEN, RISES, flat)).isFalse();
    assertThat(allowsLastTurn(Walk.Fault.SHRUNK_POINT_TAKEN, SHORTER, flat)).isFalse();
  }

  /**
   * Follows the walk with a fault, whose earlier turns must pass and lead where the oracle says.
   *
   * @param reason what the master gives if it arrives in the last turn
   * @param change alters the derivatives before that turn
   */
  private static boolean allowsLastTurn(
      Walk.Fault fault, int reason, Consumer<BigInteger[]> change) {
    Walk faulty = Objects.requireNonNull(FAULTY.get(fault), "a walk with this fault alone");
    PlainWorkers workers = faulty.workers();
    AtomicBoolean lying = new AtomicBoolean();
    PlainReferee referee =
        new PlainReferee(
            workers,
            PlainReferee.wide(workers),
            (given, most, honest) ->
                lying.get() && honest.length == 3 && most.equals(BigInteger.ONE)
                    ? along(reason, BigInteger.ONE)
                    : honest);
    Walk walk = Walk.start(workers);
    int earlier = faulty.turns().size() - 1;
    for (Walk.Turn turn : faulty.turns().subList(0, earlier)) {
      assertThat(referee.allows(turn.kind(), turn.halvings(), turn.arrived())).isTrue();
      List<BigDecimal> expected = walk.destination(turn);
      assertThat(workers.length(Vectors.plus(referee.beta, -1, expected)))
          .isLessThan(1e-4 * (1 + workers.length(expected)));
      walk = walk.after(turn);
    }
    Walk.Turn last = faulty.turns().get(earlier);
    lying.set(last.arrived());
    change.accept(referee.integers);
    return referee.allows(last.kind(), last.halvings(), last.arrived());
  }

  private static BigInteger[] along(int axis, BigInteger length) {
    BigInteger[] vector = {BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO};
    vector[axis] = length;
    return vector;
  }

  @Test
  void aHessianThatRoundingLeftIndefiniteMakesNoStepLookShort() {
    PlainWorkers workers = PlainWorkers.of(ORDINARY, 0);
    for (int sign : new int[] {1, -1}) {
      PlainReferee referee =
          new PlainReferee(workers, PlainReferee.wide(workers), PlainReferee.Cheat.NONE);
      referee.allows(Move.Kind.GUESS, 0, true);
      Iterate latest = referee.latest();
      UnaryOperator<BigInteger[]> solve =
          new NewtonSystem(workers.model()).solver(referee.integers.clone(), latest.hessian());
      BigInteger factor = BigInteger.valueOf(sign);
      Arrays.setAll(referee.integers, k -> referee.integers[k].multiply(factor));
      assertThat(
              referee.allows(
                  new Move(Move.Kind.STEP, 0, latest, true, List.of()),
                  right ->
                      Arrays.stream(solve.apply(right))
                          .map(factor::multiply)
                          .toArray(BigInteger[]::new)))
          .isEqualTo(sign > 0);
    }
  }

  /** The βs of a guess, a step from it and a half step, unless one of them fails. */
  private static Optional<List<List<BigDecimal>>> search(PlainReferee referee) {
    List<List<BigDecimal>> betas = new ArrayList<>();
    for (int move = 0; move < 3; move++) {
      if (!referee.allows(move == 0 ? Move.Kind.GUESS : Move.Kind.STEP, move / 2, move < 2)) {
        return Optional.empty();
      }
      betas.add(referee.beta);
    }
    return Optional.of(betas);
  }

  @Test
  @Tag("slow")
  void noIntegerThatTheMasterGivesCanMoveACoefficientByOneBit() {
    PlainWorkers workers = PlainWorkers.of(ORDINARY, 0);
    Basis wide = PlainReferee.wide(workers);
    PlainReferee honestOne = new PlainReferee(workers, wide, PlainReferee.Cheat.NONE);
    List<List<BigDecimal>> expected = search(honestOne).orElseThrow();
    List<UnaryOperator<BigInteger>> changes =
        List.of(
            BigInteger.ONE::add,
            value -> value.subtract(BigInteger.ONE),
            value -> value.add(value.shiftRight(30)),
            BigInteger::negate);
    for (int index = 0; index < honestOne.givens; index++) {
      for (UnaryOperator<BigInteger> change : changes) {
        int altered = index;
        PlainReferee.Cheat cheat =
            (given, most, honest) ->
                given == altered
                    ? Arrays.stream(honest).map(change).toArray(BigInteger[]::new)
                    : honest;
        assertThat(search(new PlainReferee(workers, wide, cheat)).orElse(expected))
            .as("given %s", index)
            .isEqualTo(expected);
      }
    }
  }

  @Test
  @Tag("slow")
  void theHonestSearchAlwaysPasses() {
    Set<Move.Kind> made = EnumSet.noneOf(Move.Kind.class);
    Random random = new Random(2);
    for (int table = 0; table < 30; table++) {
      double slope = Math.pow(10, random.nextDouble(-2, 1));
      double level = 10 * random.nextGaussian();
      double[][] rows = PlainWorkers.sample(50, table, (a, b) -> slope * a + level * b - 1);
      rows[0][0] *= table % 2 == 0 ? 1 : Math.pow(10, random.nextInt(11));
      double ridge = table % 3 == 0 ? 1 / Math.pow(10, random.nextInt(10)) : 0;
      PlainWorkers workers = PlainWorkers.of(rows, ridge);
      PlainReferee referee =
          new PlainReferee(workers, PlainReferee.wide(workers), PlainReferee.Cheat.NONE);
      Newton newton =
          new Newton(
              workers.model().names(),
              workers.model().analysis(),
              rows.length,
              Sigmoid.error(1),
              referee.latest().data(),
              move -> {
                made.add(move.kind());
                assertThat(referee.allows(move.kind(), move.halvings(), move.arrived())).isTrue();
                return referee.latest().data();
              },
              () -> {});
      assertThat(catchThrowable(newton::fit))
          .as("table %s", table)
          .matches(end -> end == null || end instanceof Diagnosis.NoFit);
    }
    assertThat(made).containsExactly(Move.Kind.values());
  }

  /** The term b repeats a, so no row tells them apart. */
  private static double[][] twins() {
    return Arrays.stream(ORDINARY)
        .map(row -> new double[] {row[0], row[0], row[2]})
        .toArray(double[][]::new);
  }

  @Test
  void aSingularHessianAllowsNoStepThoughTheEquationsHaveSolutions() {
    PlainWorkers workers = PlainWorkers.of(twins(), 0);
    PlainReferee referee =
        new PlainReferee(workers, PlainReferee.wide(workers), PlainReferee.Cheat.NONE);
    BigInteger[] h = Arrays.copyOfRange(referee.integers, 3, 6);
    BigInteger determinant = h[0].multiply(h[2]).subtract(h[1].pow(2));
    UnaryOperator<BigInteger[]> withoutB =
        y ->
            new BigInteger[] {
              h[2].multiply(y[0]).subtract(h[1].multiply(y[1])).divide(determinant),
              h[0].multiply(y[1]).subtract(h[1].multiply(y[0])).divide(determinant),
              BigInteger.ZERO
            };
    Move move = new Move(Move.Kind.STEP, 0, referee.latest(), true, List.of());
    assertThat(referee.allows(move, withoutB)).isFalse();
  }

  @Test
  void aNearlySingularHessianLeavesNoRoomAlongItsFlatDirection() {
    PlainWorkers workers = PlainWorkers.of(twins(), 1e-30);
    Basis wide = PlainReferee.wide(workers);
    Set<List<BigDecimal>> reached = new HashSet<>();
    int passed = 0;
    for (int bits = 0; bits < 400; bits += 10) {
      PlainReferee referee = new PlainReferee(workers, wide, PlainReferee.Cheat.NONE);
      Iterate origin = referee.latest();
      UnaryOperator<BigInteger[]> solve =
          new NewtonSystem(workers.model()).solver(referee.integers, origin.hessian());
      BigInteger push = BigInteger.ONE.shiftLeft(bits);
      UnaryOperator<BigInteger[]> pushed =
          right -> {
            BigInteger[] x = solve.apply(right);
            return new BigInteger[] {x[0], x[1].add(push), x[2].subtract(push)};
          };
      if (referee.allows(new Move(Move.Kind.STEP, 0, origin, true, List.of()), pushed)) {
        reached.add(referee.beta);
        passed++;
      }
    }
    assertThat(passed).as("pushes that the residual cannot show").isBetween(10, 39);
    assertThat(reached).hasSize(1);
  }
}
