package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.StoredTable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrivacyTest {
  private static final Set<PartyId> MASTER = Set.of(PartyId.MASTER);

  /** Whole runs over GF(5) with three workers, for every value of every mask. */
  @ParameterizedTest
  @CsvSource({"RESHARE, 3125", "ALIGNED, 15625"})
  @Tag("slow")
  void withEveryMaskEnumeratedViewsDependOnYAlone(Exchange exchange, int tapes) {
    Options options =
        Options.defaults().withScheme("bgw").withZ(1).withModulus(5).withExchange(exchange);
    List<Set<PartyId>> watchers = new ArrayList<>(List.of(MASTER));
    for (Set<PartyId> one : Transcript.coalitions(3, 1)) {
      watchers.addAll(List.of(one, Transcript.with(one, PartyId.MASTER)));
    }
    watchers.addAll(Transcript.coalitions(3, 2));
    var first = distributions(1, 4, options, watchers, tapes);
    var sameY = distributions(2, 2, options, watchers, tapes);
    var otherY = distributions(0, 3, options, watchers, tapes);
    assertThat(watchers).hasSize(10);
    for (Set<PartyId> coalition : watchers) {
      boolean master = coalition.contains(PartyId.MASTER);
      boolean tooMany = coalition.size() - (master ? 1 : 0) > 1;
      assertThat(first.get(coalition).equals(sameY.get(coalition)))
          .as("%s, same Y", coalition)
          .isEqualTo(!tooMany);
      assertThat(first.get(coalition).equals(otherY.get(coalition)))
          .as("%s, other Y", coalition)
          .isEqualTo(!tooMany && !master);
    }
  }

  private static Map<Set<PartyId>, Map<List<Integer>, Integer>> distributions(
      long a, long b, Options options, List<Set<PartyId>> watchers, int tapes) {
    List<StoredTable> inputs = Transcript.tables(new long[][] {{a}}, new long[][] {{b}});
    Protocol plan = Transcript.plan("A'*B", inputs, options);
    int[] tape = new int[new Transcript(plan, inputs, new int[0]).masks.size()];
    Map<Set<PartyId>, Map<List<Integer>, Integer>> counts = new HashMap<>();
    int seen = 0;
    do {
      Transcript run = new Transcript(plan, inputs, tape);
      for (Set<PartyId> coalition : watchers) {
        counts
            .computeIfAbsent(coalition, unused -> new HashMap<>())
            .merge(run.view(coalition), 1, Integer::sum);
      }
      seen++;
    } while (advance(tape, 5));
    assertThat(seen).isEqualTo(tapes);
    return counts;
  }

  static boolean advance(int[] tape, int base) {
    for (int digit = 0; digit < tape.length; digit++) {
      tape[digit] = (tape[digit] + 1) % base;
      if (tape[digit] != 0) {
        return true;
      }
    }
    return false;
  }

  /** AᵀB differs between the two sets of inputs, and the chain's result does not. */
  @ParameterizedTest
  @CsvSource({"RESHARE, A'*B*C", "ALIGNED, A'*B*C", "RESHARE, (A.*B)*C", "ALIGNED, (A.*B)*C"})
  void aChainHidesItsIntermediateResult(Exchange exchange, String expression) {
    long[][] a = {{1, 2}, {3, 4}};
    List<StoredTable> inputs =
        Transcript.tables(a, new long[][] {{2, 4}, {6, 8}}, new long[][] {{1, 2}, {3, 1}});
    List<StoredTable> sameResult =
        Transcript.tables(a, new long[][] {{1, 2}, {3, 4}}, new long[][] {{2, 4}, {6, 2}});
    assertHidden(expression, exchange, inputs, sameResult, Transcript.tables(a, a, a));
  }

  @ParameterizedTest
  @CsvSource({
    "RESHARE, A'*A+B'*B",
    "ALIGNED, A'*A+B'*B",
    "RESHARE, A+B",
    "ALIGNED, A+B",
    "ALIGNED, A.*B"
  })
  void aSumHidesEachOwnersPart(Exchange exchange, String expression) {
    long[][] a = {{1, 2}, {3, 4}};
    long[][] b = {{5, 0}, {7, 9}};
    assertHidden(
        expression,
        exchange,
        Transcript.tables(a, b),
        Transcript.tables(b, a),
        Transcript.tables(a, a));
  }

  private static void assertHidden(
      String expression,
      Exchange exchange,
      List<StoredTable> inputs,
      List<StoredTable> sameResult,
      List<StoredTable> otherResult) {
    Options coded = Options.defaults().withExchange(exchange);
    assertHidden(Transcript.plan(expression, inputs, coded), inputs, sameResult, otherResult);
    for (Economy economy : Economy.values()) {
      Protocol whole = Transcript.plan(expression, inputs, coded.withScheme("bgw"), economy);
      assertHidden(whole, inputs, sameResult, otherResult);
    }
  }

  private static void assertHidden(
      Protocol plan,
      List<StoredTable> inputs,
      List<StoredTable> sameResult,
      List<StoredTable> otherResult) {
    Simulator simulator = new Simulator(plan, inputs, 7);
    int workers = plan.plan().code().workers();
    List<Set<PartyId>> pairs = Transcript.coalitions(workers, 2);
    assertThat(pairs).hasSize(workers * (workers - 1) / 2);
    for (Set<PartyId> pair : pairs) {
      assertThat(simulator.cannotTell(pair, otherResult)).as("%s", pair).isTrue();
      assertThat(simulator.cannotTell(Transcript.with(pair, PartyId.MASTER), sameResult))
          .as("%s", pair)
          .isTrue();
    }
    assertThat(simulator.cannotTell(MASTER, otherResult)).isFalse();
    assertThat(simulator.cannotTell(Transcript.coalitions(workers, workers).get(0), sameResult))
        .isFalse();
  }

  /**
   * A master that ignores the "no" and decodes anyway gets a matrix that the noise alone decides.
   */
  /** A result of 8 by 1 has the shape of the check, and must still get noise of its own. */
  @ParameterizedTest
  @CsvSource({"2, 2", "8, 1"})
  void whenKeysDifferTheResultIsUniform(int rows, int columns) {
    Options options = Options.defaults().withScheme("bgw").withZ(0).withKeyCheck();
    Matrix a = Matrix.of(new long[2][rows]);
    Matrix b = Matrix.of(new long[2][columns]);
    StoredTable first = Transcript.table(a.withRowNames(List.of("p", "q")));
    for (List<String> keys : List.of(List.of("p", "q"), List.of("q", "p"))) {
      List<StoredTable> inputs = List.of(first, Transcript.table(b.withRowNames(keys)));
      Protocol plan = Transcript.plan("A'*B", inputs, options);
      // With z = 0 the answer is the bare result and its check, and all masks are the gate's noise.
      Transcript base = new Transcript(plan, inputs, new int[0]);
      List<Set<Integer>> movedAlone = List.of(new HashSet<>(), new HashSet<>());
      for (int mask = 0; mask < base.masks.size(); mask++) {
        int[] tape = new int[mask + 1];
        tape[mask] = 1;
        List<Integer> view = new Transcript(plan, inputs, tape).view(MASTER);
        int[] moved =
            IntStream.range(0, view.size())
                .filter(k -> !view.get(k).equals(base.view(MASTER).get(k)))
                .toArray();
        assertThat(moved.length).isLessThanOrEqualTo(1);
        Arrays.stream(moved).forEach(movedAlone.get(base.masks.get(mask).owner().index())::add);
      }
      // Each owner's noise covers every cell alone, so no owner can strip it for the master.
      for (Set<Integer> byOneOwner : movedAlone) {
        assertThat(byOneOwner).hasSize(keys.get(0).equals("p") ? 0 : base.view(MASTER).size());
      }
    }
  }

  /**
   * Of a table of zeros, a piece is nothing but masks. One row of the wide table is past 2¹⁷ cells.
   */
  @ParameterizedTest
  @CsvSource({
    "150000, 1, NONE",
    "150000, 1, OWN_BLOCKS",
    "2, 270000, NONE",
    "2, 270000, OWN_BLOCKS"
  })
  void everyPrimeChunkAndRunDrawsFreshMasks(int rows, int columns, Economy economy) {
    long[][] zeros = new long[rows][columns];
    zeros[0][0] = 1 << 20;
    long[][] narrow = new long[rows][1];
    narrow[0][0] = 1 << 20;
    List<StoredTable> inputs = Transcript.tables(zeros, narrow);
    Map<String, StoredTable> named = new TreeMap<>(Map.of("A", inputs.get(0), "B", inputs.get(1)));
    Options options = Options.defaults().withScheme("bgw").withZ(1);
    Protocol plan =
        Transcript.found("A'*B", named, Map.of(), options).job().with(economy).protocol();
    List<String> samples = Collections.synchronizedList(new ArrayList<>());
    Observer observer =
        new Observer() {
          @Override
          public void uploaded(
              int input, int worker, Sharing sharing, Prime prime, int firstRow, Block piece) {
            // Differences, since one stream gives two primes the same values but for a shift.
            int[] cells = piece.cells();
            for (int at = 1; at + 4 <= piece.size(); at += 1 << 12) {
              int first = cells[at];
              samples.add(
                  Arrays.toString(
                      Arrays.stream(cells, at, at + 4).map(cell -> cell - first).toArray()));
            }
          }
        };
    LocalCluster.run(plan, inputs, observer);
    LocalCluster.run(plan, inputs, observer);
    assertThat(samples)
        .hasSizeGreaterThan(2 * 3 * 2 * ((rows * columns) >> 12))
        .doesNotHaveDuplicates();
  }

  /**
   * With C = 0, the product's x¹ coefficient is the left operand times C's mask, whatever the
   * round. So unless every round adds noise of its own, the master can tell that from two rounds.
   * The product that needs no exchange comes last, where it must not undo that.
   */
  @ParameterizedTest
  @CsvSource({"A*B*C, NONE", "A*B*C+A*B, NONE", "A*B*C+A*B, OWN_BLOCKS"})
  void twoAlignedRoundsOfAChainDoNotShowThatAnInputIsZero(String expression, Economy economy) {
    List<StoredTable> inputs =
        Transcript.tables(new long[][] {{7}}, new long[][] {{7}}, new long[][] {{0}});
    Options options = Options.defaults().withScheme("bgw").withZ(1).withExchange(Exchange.ALIGNED);
    Protocol plan = Transcript.plan(expression, inputs, options, economy);
    List<Transcript.Mask> masks = new Transcript(plan, inputs, new int[0]).masks;
    Points points = plan.plan().points().get(0);
    int[] weights =
        points.decoder(new int[] {0, 1, 2}, new int[] {0, 1, 2}, new int[] {1}).weights()[0];
    Random random = new Random(5);
    int[] tape = random.ints(masks.size(), 0, 1 << 20).toArray();
    Set<Integer> linearCoefficients = new HashSet<>();
    for (int round = 0; round < 4; round++) {
      Arrays.setAll(
          tape,
          k ->
              masks.get(k).owner().role() == PartyId.Role.WORKER
                  ? random.nextInt(1 << 20)
                  : tape[k]);
      List<Integer> answers = new Transcript(plan, inputs, tape).view(MASTER);
      long sum = IntStream.range(0, 3).mapToLong(n -> (long) weights[n] * answers.get(n)).sum();
      linearCoefficients.add(points.field().reduce(sum));
    }
    assertThat(linearCoefficients).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({"RESHARE", "ALIGNED"})
  @Tag("slow")
  void aGramMatrixInBlocksHidesTheRows(Exchange exchange) {
    long[][] a = {{1}, {3}};
    long[][] b = {{5}, {7}};
    assertHidden(
        "[ones(2,1),A,B]'*[ones(2,1),A,B]",
        exchange,
        Transcript.tables(a, b),
        Transcript.tables(new long[][] {{3}, {1}}, new long[][] {{7}, {5}}),
        Transcript.tables(a, a));
  }
}
