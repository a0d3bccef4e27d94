package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers accept a claim exactly if it is true of integers, whatever the master sends. */
class ClaimTest {

  private static final BigInteger RANGE = BigInteger.ONE.shiftLeft(300);

  private static BigInteger[] integers(long... values) {
    return Arrays.stream(values).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
  }

  private static boolean accepted(SharedRound round, Consumer<Claim> claim) {
    ClaimOutline outline = new ClaimOutline(round.basis());
    claim.accept(outline);
    return round.run(
        evaluator -> {
          ClaimVerifier verifier = new ClaimVerifier(evaluator, round.basis(), outline);
          claim.accept(verifier);
          evaluator.tell(verifier.holds(Fact.COEFFICIENTS_PASS) ? 1 : 0, Fact.RESULT);
        },
        master -> {
          ClaimProver prover = new ClaimProver(round.basis());
          claim.accept(prover);
          prover.send(master);
          boolean accepted = master.told() == 1;
          assertThat(prover.holds()).isEqualTo(accepted);
          return accepted;
        },
        Tap.NONE);
  }

  private static Consumer<Claim> zeros(BigInteger most, BigInteger... values) {
    return claim -> claim.zero(claim.given(values.length, most, () -> values));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void errorsThatCancelOrShowInOnePrimeOnlyAreFound(int z) {
    SharedRound round = new SharedRound(z, RANGE, z);
    Basis basis = round.basis();
    BigInteger most = basis.modulus().shiftRight(15);
    assertThat(accepted(round, zeros(most, integers(0, 0)))).isTrue();
    assertThat(accepted(round, zeros(most, integers(1, -1)))).isFalse();
    for (int prime : List.of(0, basis.primes() - 1)) {
      BigInteger others = basis.modulus().divide(BigInteger.valueOf(basis.field(prime).prime()));
      assertThat(accepted(round, zeros(most, others))).isFalse();
    }
  }

  /** With one sum, a false claim would pass one time in eleven. */
  @Test
  void aFalseClaimDoesNotPassByChanceEvenInASmallPrime() {
    Basis basis = new SharedRound(1, 1, 11).basis().extended(RANGE);
    int[] primes = basis.fields().stream().mapToInt(Field::prime).toArray();
    SharedRound round = new SharedRound(1, 1, primes);
    BigInteger others = basis.modulus().divide(BigInteger.valueOf(11));
    for (int trial = 0; trial < 60; trial++) {
      assertThat(accepted(round, claim -> claim.zero(claim.constant(1, others)))).isFalse();
    }
  }

  @Test
  void aClaimThatCouldWrapAroundIsNotRun() {
    SharedRound round = new SharedRound(1, RANGE, 1);
    assertThatThrownBy(() -> accepted(round, zeros(round.basis().modulus(), BigInteger.ZERO)))
        .hasMessageContaining("need more than");
  }

  @Test
  void exactlyTheIntegersFromZeroUpAreSumsOfSquares() {
    Basis basis = new SharedRound(1, RANGE, 1).basis();
    for (int value = -3; value < 300; value++) {
      ClaimProver prover = new ClaimProver(basis);
      prover.notNegative(Residues.of(basis, 1, 1, BigInteger.valueOf(value)));
      assertThat(prover.holds()).as("%s", value).isEqualTo(value >= 0);
    }
  }

  /** Whether a claim holds if the master's first integers are these. */
  private static boolean holdsWith(Consumer<Claim> statement, long... first) {
    ClaimProver prover = new ClaimProver(new SharedRound(1, RANGE, 1).basis());
    statement.accept(
        new Claim(prover.basis()) {
          private boolean lied;

          @Override
          public Residues given(int rows, BigInteger most, Supplier<BigInteger[]> hint) {
            BigInteger[] values = lied ? hint.get() : integers(first);
            lied = true;
            return Residues.of(basis(), rows, 1, values).within(reach(most));
          }

          @Override
          public void zero(Residues x) {
            prover.zero(x);
          }
        });
    return prover.holds();
  }

  @Test
  void flagsCopiesQuotientsAndRootsHaveOneValueEach() {
    Consumer<Claim> flags = claim -> claim.oneOf(3, () -> 0);
    assertThat(holdsWith(flags, 0, 1, 0)).isTrue();
    assertThat(holdsWith(flags, 0, -1, 0)).isFalse();
    assertThat(holdsWith(flags, 1, 1, -1)).isFalse();
    BigInteger most = BigInteger.TEN;
    for (int value = -5; value <= 5; value++) {
      Consumer<Claim> copy = claim -> claim.small(claim.constant(1, BigInteger.TWO), most);
      assertThat(holdsWith(copy, value)).isEqualTo(value == 2);
      Consumer<Claim> quotient =
          claim ->
              claim.quotient(
                  claim.constant(1, BigInteger.valueOf(-9)),
                  claim.constant(1, BigInteger.valueOf(3)),
                  most);
      assertThat(holdsWith(quotient, value)).isEqualTo(value == -3);
      Consumer<Claim> root = claim -> claim.root(claim.constant(1, BigInteger.valueOf(16)), most);
      assertThat(holdsWith(root, value)).isEqualTo(value == 4);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void anyResiduesStandForBoundedIntegersThatAreTheSameInAllPrimes(int z) {
    SharedRound round = new SharedRound(z, RANGE, z);
    Basis limbs = Limbs.basis(round.basis());
    Random random = new Random(z);
    BigInteger[] any = new BigInteger[500];
    Arrays.setAll(any, k -> new BigInteger(100, random));
    BigInteger[] found = taken(round, any, Tap.NONE);
    for (int k = 0; k < any.length; k++) {
      assertThat(found[k].abs()).isLessThanOrEqualTo(Limbs.reach(BigInteger.ONE, z));
      assertThat(found[k].subtract(any[k]).mod(limbs.modulus())).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void sharesOfEachDegreeAboveZAreRefused(int z) {
    SharedRound round = new SharedRound(z, RANGE, z);
    Basis limbs = Limbs.basis(round.basis());
    for (int degree = z; degree <= 2 * z; degree++) {
      int exponent = degree;
      Tap raised =
          new Tap() {
            @Override
            public boolean residues(Envelope envelope, Field field, Block residues) {
              if (envelope.from().equals(PartyId.MASTER)
                  && field.prime() == limbs.smallestPrime()) {
                int added = field.power(envelope.to().index() + 1, exponent);
                residues.cells()[1] = field.add(residues.cells()[1], added);
              }
              return true;
            }
          };
      Supplier<BigInteger[]> taken = () -> taken(round, integers(7, -7), raised);
      if (degree == z) {
        assertThat(taken.get()).isEqualTo(integers(7, -7));
      } else {
        assertThatThrownBy(taken::get).isInstanceOf(RefusedException.class);
      }
    }
  }

  /** What the workers make of the master's limbs. */
  private static BigInteger[] taken(SharedRound round, BigInteger[] sent, Tap tap) {
    Basis limbs = Limbs.basis(round.basis());
    return round.run(
        evaluator ->
            evaluator.reveal(
                MasterInput.integers(evaluator, evaluator.input(limbs, sent.length), round.basis()),
                Fact.RESULT),
        master -> {
          master.in(limbs).input(sent);
          return master.revealed(sent.length, 1).integers();
        },
        tap);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aChallengeRestsOnAFreshSeedOfEveryWorker(int z) {
    Function<Tap, List<BigInteger>> first = tap -> challenge(new SharedRound(z, RANGE, z), tap);
    SharedRound round = new SharedRound(z, RANGE, z);
    List<BigInteger> usual = challenge(round, Tap.NONE);
    assertThat(first.apply(Tap.NONE)).isEqualTo(usual);
    assertThat(challenge(round, Tap.NONE)).doesNotContainAnyElementsOf(usual);
    for (int worker : round.members()) {
      Tap other =
          new Tap() {
            @Override
            public boolean bytes(Envelope envelope, byte[] bytes) {
              if (envelope.from().index() == worker && envelope.to().equals(PartyId.MASTER)) {
                bytes[0]++;
              }
              return true;
            }
          };
      assertThat(first.apply(other)).doesNotContainAnyElementsOf(usual);
    }
  }

  private static List<BigInteger> challenge(SharedRound round, Tap tap) {
    return round.run(
        evaluator -> Challenge.draw(evaluator, round.basis(), 3),
        master -> List.of(Challenge.receive(master, round.basis(), 3).integers()),
        tap);
  }
}
