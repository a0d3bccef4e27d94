package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.CmpcException;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Plain;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Polynomial;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.SampleProduct;
import org.agecmpc.internal.coded.protocol.Source;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.StoredTable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every scheme in the list must do, with either exchange. */
@Tag("slow")
class ConformanceTest {
  static Stream<Arguments> variants() {
    return Schemes.names().stream()
        .flatMap(
            name -> Stream.of(Exchange.values()).map(exchange -> Arguments.of(name, exchange)));
  }

  static List<String> schemes() {
    return Schemes.names();
  }

  @ParameterizedTest
  @MethodSource("variants")
  void theProductIsExactAndTheTrafficAsPredicted(String scheme, Exchange exchange) {
    Random random = new Random(11);
    int[][] settings = {
      {2, 2, 2, 0},
      {1, 3, 1, 0},
      {3, 1, 4, 0},
      {3, 3, 3, 0},
      {2, 3, 0, 0},
      {1, 1, 1, 0},
      {2, 2, 1, 2}
    };
    for (int[] setting : settings) {
      int spares = scheme.equals("cyclic") ? 0 : setting[3];
      Options options =
          Options.defaults()
              .withScheme(scheme)
              .withExchange(exchange)
              .withS(setting[0])
              .withT(setting[1])
              .withZ(setting[2])
              .withSpares(spares);
      int rows = 1 + random.nextInt(30);
      BigDecimal[][] a = Plain.random(random, rows, 1 + random.nextInt(11), 40, 3);
      BigDecimal[][] b = Plain.random(random, rows, 1 + random.nextInt(11), 30, 3);
      Map<String, StoredTable> inputs =
          new TreeMap<>(
              Map.of("A", Transcript.table(Matrix.of(a)), "B", Transcript.table(Matrix.of(b))));
      Protocol plan = Transcript.found("A'*B", inputs, Map.of(), options);
      LocalCluster.Run outcome =
          LocalCluster.run(plan, List.copyOf(inputs.values()), Observer.NONE);
      Plain.assertEqual(
          outcome.outcome().as(Matrix.class),
          Plain.times(Plain.transpose(a), b),
          Arrays.toString(setting));
      assertTraffic(outcome.meter(), Footprint.of(plan.plan()));
      Protocol asWritten = plan.job().with(Economy.NONE).protocol(plan.plan().code());
      outcome = LocalCluster.run(asWritten, List.copyOf(inputs.values()), Observer.NONE);
      Plain.assertEqual(
          outcome.outcome().as(Matrix.class), Plain.times(Plain.transpose(a), b), "without seeds");
      assertTraffic(outcome.meter(), Footprint.of(asWritten.plan()));
    }
  }

  @ParameterizedTest
  @MethodSource("variants")
  void thePlannersPredictionForSquaresIsWhatARunMoves(String scheme, Exchange exchange) {
    long[][] cells = new long[9][9];
    cells[0][0] = Short.MIN_VALUE;
    List<StoredTable> inputs = Transcript.tables(cells, cells);
    Options options = Options.defaults().withScheme(scheme).withExchange(exchange);
    Protocol plan =
        Transcript.found("A'*B", Map.of("A", inputs.get(0), "B", inputs.get(1)), Map.of(), options);
    assertTraffic(
        LocalCluster.run(plan, inputs, Observer.NONE).meter(),
        Footprint.of(new SampleProduct(9, 9, 9).plan(Planner.choose(options))));
  }

  static void assertTraffic(Meter counted, Footprint predicted) {
    assertThat(
            List.of(counted.sourceToWorker(), counted.workerToWorker(), counted.workerToMaster()))
        .containsExactly(
            predicted.sourceToWorker(), predicted.workerToWorker(), predicted.workerToMaster());
  }

  @ParameterizedTest
  @MethodSource("variants")
  void anyTwoWorkersLearnNothingAndWithTheMasterOnlyY(String scheme, Exchange exchange) {
    List<StoredTable> inputs =
        Transcript.tables(new long[][] {{2, 4}, {6, 8}}, new long[][] {{1, 3}, {2, 4}});
    List<StoredTable> sameY =
        Transcript.tables(new long[][] {{3, 4}, {1, 2}}, new long[][] {{4, 8}, {2, 6}});
    List<StoredTable> otherY =
        Transcript.tables(new long[][] {{9, 0}, {1, 1}}, new long[][] {{5, 5}, {0, 7}});
    Protocol plan =
        Transcript.plan(
            "A'*B", inputs, Options.defaults().withScheme(scheme).withExchange(exchange));
    Simulator simulator = new Simulator(plan, inputs, 13);
    int workers = plan.plan().code().workers();
    List<Set<PartyId>> pairs = Transcript.coalitions(workers, 2);
    assertThat(pairs).hasSize(workers * (workers - 1) / 2);
    for (Set<PartyId> pair : pairs) {
      assertThat(simulator.cannotTell(pair, otherY)).as("%s", pair).isTrue();
      assertThat(simulator.cannotTell(Transcript.with(pair, PartyId.MASTER), sameY))
          .as("%s", pair)
          .isTrue();
    }
    assertThat(simulator.cannotTell(Set.of(PartyId.MASTER), otherY)).isFalse();
    assertThat(simulator.cannotTell(Transcript.coalitions(3, 3).get(0), otherY)).isFalse();
  }

  /** In the smallest field that the scheme accepts, for every value of a source's two masks. */
  @ParameterizedTest
  @MethodSource("schemes")
  void anyTwoSharesAreUniformAndThreeAreNot(String scheme) {
    long[][] cells = scheme.equals("bgw") ? new long[][] {{3}} : new long[][] {{3, 1}, {4, 1}};
    List<StoredTable> inputs = Transcript.tables(cells, cells);
    Protocol plan = null;
    for (int prime = 3;
        plan == null;
        prime = BigInteger.valueOf(prime).nextProbablePrime().intValue()) {
      assertThat(prime).isLessThan(200);
      try {
        plan =
            Transcript.plan(
                "A'*B", inputs, Options.defaults().withScheme(scheme).withModulus(prime));
      } catch (CmpcException tooSmall) {
        assertThat(tooSmall).hasMessageContaining("modulus");
      }
    }
    int prime = plan.plan().points().get(0).field().prime();
    StoredTable zero = Transcript.tables(new long[cells.length][cells.length]).get(0);
    for (int input = 0; input < 2; input++) {
      List<int[]> shares = allShares(plan, input, inputs.get(input));
      for (Set<PartyId> pair : Transcript.coalitions(plan.plan().code().workers(), 2)) {
        assertThat(views(shares, pair).size())
            .as("every pair of values, once each")
            .isEqualTo(prime * prime)
            .isEqualTo(shares.size());
      }
      List<int[]> sharesOfZero = allShares(plan, input, zero);
      assertThat(Transcript.coalitions(5, 3))
          .anyMatch(
              three -> Collections.disjoint(views(shares, three), views(sharesOfZero, three)));
    }
  }

  private static List<int[]> allShares(Protocol plan, int input, StoredTable table) {
    List<int[]> all = new ArrayList<>();
    Prime prime = plan.plan().prime(0);
    int[] tape = new int[2];
    do {
      AtomicInteger next = new AtomicInteger();
      KeyStream taped =
          new KeyStream() {
            @Override
            public void residues(
                Field field, long stream, long position, int[] out, int offset, int length) {
              out[offset] = field.reduce(tape[next.getAndIncrement()]);
            }

            @Override
            public void bytes(long stream, long position, byte[] out, int offset, int length) {
              throw new UnsupportedOperationException();
            }
          };
      Entropy masks =
          new Entropy() {
            @Override
            public byte[] freshSeed() {
              return new byte[KeyStream.SEED_BYTES];
            }

            @Override
            public KeyStream expand(byte[] seed) {
              return taped;
            }
          };
      Polynomial f =
          new Source(plan.plan(), input, table, masks)
              .share(prime, plan.plan().sharings().get(input), 0, 1, new Polynomial());
      all.add(
          IntStream.range(0, plan.plan().code().workers())
              .map(n -> f.evaluate(n, new Block()).cells()[0])
              .toArray());
    } while (PrivacyTest.advance(tape, prime.field().prime()));
    return all;
  }

  private static Set<List<Integer>> views(List<int[]> shares, Set<PartyId> coalition) {
    return shares.stream()
        .map(all -> coalition.stream().map(party -> all[party.index()]).toList())
        .collect(Collectors.toSet());
  }
}
