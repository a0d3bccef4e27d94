package org.agecmpc.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.local.ObservedRound;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Challenge;
import org.agecmpc.internal.mpc.ClaimProver;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A master who steers a fit on shares gets no further derivatives. */
class FitGuardTest {

  private static final double[][] ROWS = PlainWorkers.sample(60, 1, (a, b) -> a / 10 + b - 1);
  private static final Owner OWNER = Owner.of("A", ROWS, "a", "b", "y");

  /** What a master adds to the first cell that it sends a worker, at its point in some prime. */
  private interface Push {
    int at(Field field, int prime, int worker);
  }

  /** Alters the question for the third iteration, and notes the stages that are answered. */
  private static final class Steering implements Tap {
    final Set<String> answered = ConcurrentHashMap.newKeySet();
    private final List<Integer> primes = new ArrayList<>();
    private final Push push;

    Steering(Push push) {
      this.push = push;
    }

    @Override
    public boolean residues(Envelope envelope, Field field, Block residues) {
      if (envelope.to().equals(PartyId.MASTER)) {
        answered.add(envelope.stage());
      } else if (envelope.from().equals(PartyId.MASTER) && envelope.stage().equals("iteration 2")) {
        if (!primes.contains(field.prime())) {
          primes.add(field.prime());
        }
        int added = push.at(field, primes.indexOf(field.prime()), envelope.to().index());
        residues.cells()[0] = field.add(residues.cells()[0], added);
      }
      return true;
    }
  }

  private static void assertRefused(Protocol protocol, Push push, String cause) {
    Steering steering = new Steering(push);
    assertThatThrownBy(() -> ObservedRound.of(protocol, List.of(OWNER.table())).run(steering))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(cause);
    assertThat(steering.answered)
        .containsExactlyInAnyOrder("checking counts", "iteration 1", "iteration 2");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  @Tag("slow")
  void otherNumbersOrSharesOfNoneEndTheRound(int z) {
    Protocol protocol = PlainWorkers.protocol(OWNER, 1, z, true);
    assertRefused(protocol, (field, prime, worker) -> 1, "does not lead to");
    assertRefused(protocol, (field, prime, worker) -> prime == 2 ? 1 : 0, "does not lead to");
    assertRefused(protocol, (field, prime, worker) -> worker == z ? 1 : 0, "no polynomial");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  @Tag("slow")
  void underVersion2ACoefficientOutOfRangeOrSharesOfNoneEndTheRound(int z) {
    Protocol protocol = PlainWorkers.protocol(OWNER, 1, z, false);
    int point = PlainWorkers.model(protocol).point();
    // The intercept alone makes ‖Xβ‖ a part in a thousand more than 2³⁰.
    BigInteger over = BigInteger.valueOf((long) (1.001 * (1 << 30) / Math.sqrt(ROWS.length)));
    assertRefused(
        protocol, (field, prime, worker) -> field.reduce(over.shiftLeft(point)), "out of range");
    assertRefused(protocol, (field, prime, worker) -> prime == 2 ? 1 : 0, "out of range");
    assertRefused(protocol, (field, prime, worker) -> worker == z ? 1 : 0, "no polynomial");
  }

  @Test
  void underVersion2AnyCoefficientWithinTheRangeIsAnswered() {
    Protocol protocol = PlainWorkers.protocol(OWNER, 1, 1, false);
    int point = PlainWorkers.model(protocol).point();
    BigInteger under = BigInteger.valueOf((long) (0.999 * (1 << 30) / Math.sqrt(ROWS.length)));
    Steering steering =
        new Steering((field, prime, worker) -> field.reduce(under.shiftLeft(point)));
    assertThatCode(() -> ObservedRound.of(protocol, List.of(OWNER.table())).run(steering))
        .doesNotThrowAnyException();
    assertThat(steering.answered).contains("iteration 3");
  }

  /** The master's claim is in order but for its move, and all its shares are sound. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void workersTakeTheCoefficientsOfAnAllowedMoveAndOfNoOther(int z) {
    PlainWorkers plain = PlainWorkers.of(ROWS, 0);
    Model model = plain.model();
    SharedRound round = new SharedRound(z, model.range(z), z);
    Iterate origin = plain.origin();
    BigInteger[] integers = plain.integers(origin.beta());
    List<StoredShares> shares = round.share(integers.length, 1, integers);
    FitGuard guard = FitGuard.of(model, round.basis());
    ObjIntConsumer<Move.Kind> ask =
        (kind, halvings) ->
            round.run(
                evaluator -> {
                  FitGuard.Watch watch = guard.start(evaluator);
                  StoredShares own = SharedRound.own(evaluator, shares);
                  watch.answered(evaluator.read(own, round.basis(), 0, integers.length));
                  Residues beta = watch.next().in(round.basis());
                  evaluator.reveal(beta.within(model.etaBound()), Fact.RESULT);
                },
                master -> {
                  SearchProof proof = new SearchProof(model, round.basis());
                  ClaimProver prover = new ClaimProver(proof.wide());
                  Move move = new Move(kind, halvings, origin, true, List.of());
                  BigInteger[] beta =
                      proof.claim(
                          prover, move, integers, Challenge.receive(master, proof.wide(), 3));
                  prover.send(master);
                  return assertThat(master.revealed(3, 1).integers()).isEqualTo(beta);
                },
                Tap.NONE);
    ask.accept(Move.Kind.GUESS, 0);
    assertThatThrownBy(() -> ask.accept(Move.Kind.LEAP, 0)).isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> ask.accept(Move.Kind.STEP, 1)).isInstanceOf(RefusedException.class);
  }

  /** As for Poisson's and Cox's likelihoods, which answer with zeros where a step goes too far. */
  @Test
  void anotherLikelihoodHasNoShortCutsAndNoStepFromABlankAnswer() {
    PlainWorkers plain = PlainWorkers.of(ROWS, 0);
    int[] decimals = plain.model().decimals();
    List<Attribute> terms =
        IntStream.range(1, 3)
            .mapToObj(
                at ->
                    new Attribute(
                        "x" + at, new Type.Decimal(decimals[at], plain.model().termBound())))
            .toList();
    Model model =
        Model.of(
            "y",
            true,
            terms,
            ROWS.length,
            9,
            Optional.of(new Curve(plain.model().derivativeBound(), 0, false)));
    Iterate origin = plain.origin();
    BigInteger[] first = plain.integers(origin.beta());
    BigInteger[] blank = Stream.of(first).map(cell -> BigInteger.ZERO).toArray(BigInteger[]::new);
    SharedRound round = new SharedRound(1, model.range(1), 1);
    Consumer<List<Move>> ask =
        moves -> {
          List<BigInteger[]> answers = List.of(first, blank).subList(0, moves.size());
          List<List<StoredShares>> shares =
              answers.stream().map(cells -> round.share(cells.length, 1, cells)).toList();
          round.run(
              evaluator -> {
                FitGuard.Watch watch = FitGuard.of(model, round.basis()).start(evaluator);
                for (List<StoredShares> answer : shares) {
                  watch.answered(
                      evaluator.read(
                          SharedRound.own(evaluator, answer), round.basis(), 0, first.length));
                  watch.next();
                }
              },
              master -> {
                SearchProof proof = new SearchProof(model, round.basis());
                for (int at = 0; at < moves.size(); at++) {
                  ClaimProver prover = new ClaimProver(proof.wide());
                  proof.claim(
                      prover,
                      moves.get(at),
                      answers.get(at),
                      Challenge.receive(master, proof.wide(), 3));
                  prover.send(master);
                }
                return moves;
              },
              Tap.NONE);
        };
    Move step = new Move(Move.Kind.STEP, 0, origin, true, List.of());
    ask.accept(List.of(step, new Move(Move.Kind.STEP, 1, origin, false, List.of())));
    assertThatThrownBy(() -> ask.accept(List.of(step, step))).isInstanceOf(RefusedException.class);
    for (Move.Kind kind : List.of(Move.Kind.GUESS, Move.Kind.LEAP, Move.Kind.SHRINK)) {
      assertThatThrownBy(() -> ask.accept(List.of(new Move(kind, 0, origin, true, List.of()))))
          .isInstanceOf(RefusedException.class);
    }
  }
}
