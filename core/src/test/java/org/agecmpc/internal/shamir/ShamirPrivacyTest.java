package org.agecmpc.internal.shamir;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.PartyId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * In GF(5) each cell of a long vector is one sample of a party's view. A view that is uniform
 * whatever the factors are tells nothing of them.
 */
class ShamirPrivacyTest {
  private static final int PRIME = 5;
  private static final int SAMPLES = 60_000;

  private final SharedRun run = new SharedRun(1, 7, PRIME);

  private List<Secret> shareOf(int value) {
    BigDecimal[][] cells = new BigDecimal[SAMPLES][];
    Arrays.fill(cells, new BigDecimal[] {BigDecimal.valueOf(value)});
    return run.share(SharedRun.table(cells), SAMPLES, 1);
  }

  private static Shares read(Shamir shamir, List<Secret> shares) {
    return Shares.read(shamir.basis(), shares.get(shamir.context().self().index()), 0, SAMPLES, 1);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "2,3"})
  void theMasterSeesNothingOfAProductButItsValue(int x, int y) {
    List<List<Integer>> view = revealed(shareOf(x), shareOf(y));
    assertUniform(view, 2);
  }

  @Test
  void aSecondRoundOnTheSameUploadsIsMaskedAfresh() {
    List<Secret> x = shareOf(0);
    List<Secret> y = shareOf(1);
    List<List<Integer>> both = new ArrayList<>(revealed(x, y));
    both.addAll(revealed(x, y));
    assertUniform(both, 4);
  }

  private List<List<Integer>> revealed(List<Secret> x, List<Secret> y) {
    Wiretap tap = new Wiretap();
    run.round(
        shamir -> shamir.reveal(read(shamir, x).times(read(shamir, y))),
        master -> master.reveal(SAMPLES),
        tap);
    return tap.to(PartyId.MASTER).stream().map(Wiretap.Message::cells).toList();
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "2,3"})
  void aWorkerSeesNothingOfAnOpenedProductButItsValue(int x, int y) {
    assertUniform(workersView(x, y, Shamir::open), 4);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "2,3"})
  void aWorkerSeesNothingOfAResharedProduct(int x, int y) {
    assertUniform(workersView(x, y, Shamir::reshare), 4);
  }

  /** Worker 0's shares of the factors, what it receives, and what it ends with. */
  private List<List<Integer>> workersView(int x, int y, BiFunction<Shamir, Shares, Shares> step) {
    List<Secret> a = shareOf(x);
    List<Secret> b = shareOf(y);
    List<List<Integer>> view = Collections.synchronizedList(new ArrayList<>());
    Wiretap tap = new Wiretap();
    run.round(
        shamir -> {
          Shares result = step.apply(shamir, read(shamir, a).times(read(shamir, b)));
          if (shamir.context().self().index() == 0) {
            List.of(read(shamir, a), read(shamir, b), result)
                .forEach(held -> view.add(Arrays.stream(held.cells(0)).boxed().toList()));
          }
        },
        master -> 0,
        tap);
    tap.to(PartyId.worker(0)).forEach(message -> view.add(message.cells()));
    return view;
  }

  @Test
  void aWorkerSeesNothingOfTheMastersInputOrOfARandomValue() {
    List<List<Integer>> view = Collections.synchronizedList(new ArrayList<>());
    BigInteger[] ones = new BigInteger[SAMPLES];
    Arrays.fill(ones, BigInteger.ONE);
    BigInteger[] random =
        run.round(
            shamir -> {
              Shares input = shamir.input(SAMPLES, 1);
              Shares drawn = shamir.random(SAMPLES, 1);
              shamir.reveal(drawn);
              if (shamir.context().self().index() == 2) {
                view.add(Arrays.stream(input.cells(0)).boxed().toList());
                view.add(Arrays.stream(drawn.cells(0)).boxed().toList());
              }
            },
            master -> {
              master.input(ones);
              return master.reveal(SAMPLES);
            },
            new Wiretap());
    view.add(Arrays.stream(random).map(BigInteger::intValue).toList());
    assertUniform(view, 3);
  }

  @Test
  void eachWorkerSendsOnlyZPiecesToReshare() {
    Wiretap tap = new Wiretap();
    new SharedRun(2, 1, 11).round(shamir -> shamir.reshare(shamir.zero(100, 1)), master -> 0, tap);
    assertEquals(5 * 2 * 100, tap.residues());
  }

  /** Asserts that the samples fill a space of this dimension, and evenly. */
  private static void assertUniform(List<List<Integer>> view, int dimension) {
    assertNotEquals(0, view.size());
    Map<List<Integer>, Integer> seen = new HashMap<>();
    for (int sample = 0; sample < SAMPLES; sample++) {
      int at = sample;
      seen.merge(view.stream().map(part -> part.get(at)).toList(), 1, Integer::sum);
    }
    int size = (int) Math.pow(PRIME, dimension);
    assertEquals(size, seen.size());
    double expected = (double) SAMPLES / size;
    double chiSquare =
        seen.values().stream().mapToDouble(n -> (n - expected) * (n - expected) / expected).sum();
    assertTrue(chiSquare < size + 6 * Math.sqrt(2.0 * size), "chi-square " + chiSquare);
  }
}
