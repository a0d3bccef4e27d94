package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Cmpc;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Plain;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.StoredTable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What verify catches on one machine, where a test alters the workers' numbers on their way. */
class ChecksumsTest {

  private static final Random RANDOM = new Random(26);
  private static final BigDecimal[][] A = Plain.random(RANDOM, 7, 5, 20, 2);
  private static final BigDecimal[][] B = Plain.random(RANDOM, 7, 5, 20, 1);
  private static final BigDecimal[][] C = Plain.random(RANDOM, 7, 2, 20, 0);
  private static final BigDecimal[][] P = Plain.random(RANDOM, 7, 5, 8, 1);
  private static final Options VERIFY = Options.defaults().withVerification();

  /** Which numbers the cheats alter. */
  private enum Target {
    SHARE,
    PIECE,
    ANSWER
  }

  /** Each cheat adds 1 to the first number of one kind that passes through its hands. */
  private static final class Cheats implements Observer {
    final Set<Integer> waiting = ConcurrentHashMap.newKeySet();
    private final Target target;
    private final int prime;

    /** Takes the one prime to cheat in, or 0 for the first that comes. */
    Cheats(Target target, Set<Integer> workers, int prime) {
      this.target = target;
      this.prime = prime;
      waiting.addAll(workers);
    }

    @Override
    public void uploaded(
        int input, int worker, Sharing sharing, Prime in, int firstRow, Block piece) {
      alter(Target.SHARE, worker, in.field(), piece);
    }

    @Override
    public boolean residues(Envelope envelope, Field field, Block residues) {
      Target kind = envelope.to().equals(PartyId.MASTER) ? Target.ANSWER : Target.PIECE;
      alter(kind, envelope.from().index(), field, residues);
      return true;
    }

    /** A seed stands for pieces. */
    @Override
    public boolean bytes(Envelope envelope, byte[] bytes) {
      if (target == Target.PIECE && waiting.remove(envelope.from().index())) {
        bytes[0] ^= 1;
      }
      return true;
    }

    private void alter(Target kind, int worker, Field field, Block block) {
      if (kind == target && (prime == 0 || prime == field.prime()) && waiting.remove(worker)) {
        block.cells()[0] = field.add(block.cells()[0], 1 + worker);
      }
    }
  }

  private record Job(Protocol protocol, List<StoredTable> inputs) {
    static Job of(String expression, Options options, Matrix... matrices) {
      Map<String, StoredTable> inputs = new TreeMap<>();
      for (int k = 0; k < matrices.length; k++) {
        String name = "ABC".substring(k, k + 1);
        if (expression.contains(name)) {
          inputs.put(name, Transcript.table(matrices[k]));
        }
      }
      return new Job(
          Transcript.found(
              expression,
              inputs,
              expression.contains("P") ? Map.of("P", Matrix.of(P)) : Map.of(),
              options),
          List.copyOf(inputs.values()));
    }

    static Job of(String expression, Options options) {
      return of(expression, options, Matrix.of(A), Matrix.of(B), Matrix.of(C));
    }

    Matrix run(Observer observer) {
      return LocalCluster.run(protocol, inputs, observer).outcome().as(Matrix.class);
    }

    void assertCaught(Target target, Set<Integer> workers, int prime) {
      Cheats cheats = new Cheats(target, workers, prime);
      assertThatThrownBy(() -> run(cheats), "%s of %s", target, workers)
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("a wrong result was detected");
      assertThat(cheats.waiting).isEmpty();
    }
  }

  static Stream<Arguments> variants() {
    return ConformanceTest.variants();
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aWrongSharePieceOrAnswerIsCaughtFromOneWorkerAndFromZ(String scheme, Exchange exchange) {
    for (int z = 1; z <= 3; z++) {
      Options options = VERIFY.withScheme(scheme).withExchange(exchange).withZ(z);
      // Aligned, the first two have no pieces between workers; the last has them in any exchange.
      Map<String, BigDecimal[][]> jobs =
          Map.of(
              "A'*B", Plain.times(Plain.transpose(A), B),
              "A+B", Plain.fill(7, 5, (i, j) -> A[i][j].add(B[i][j])),
              "A.*B", Plain.fill(7, 5, (i, j) -> A[i][j].multiply(B[i][j])));
      for (String expression : jobs.keySet()) {
        Job job = Job.of(expression, options, Matrix.of(A), Matrix.of(B));
        Plan plan = job.protocol.plan();
        assertThat(plan.code().spares()).isZero();
        LocalCluster.Run run = LocalCluster.run(job.protocol, job.inputs, Observer.NONE);
        Plain.assertEqual(run.outcome().as(Matrix.class), jobs.get(expression), expression);
        ConformanceTest.assertTraffic(run.meter(), Footprint.of(plan));
        for (Target target : Target.values()) {
          if (target != Target.PIECE || plan.hasExchange()) {
            job.assertCaught(target, Set.of(z - 1), 0);
            job.assertCaught(target, IntStream.range(0, z).boxed().collect(Collectors.toSet()), 0);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Target.class)
  void withoutVerifyTheSameCheatsChangeTheResultUnnoticed(Target target) {
    Job job = Job.of("A'*B", Options.defaults().withExchange(Exchange.RESHARE));
    assertThat(job.run(new Cheats(target, Set.of(0, 1), 0)).toArray())
        .isNotEqualTo(job.run(Observer.NONE).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2.5*A'*B - A'*B",
        "A*B'",
        "A*A'",
        "(2*A + P)'*(B - 1)",
        "P'*B",
        "A'*P",
        "[A,B,C]'*[A,B,C]",
        "[A'*B, B'*C; C'*[A,C]]",
        "[A'*C; ones(1,7)*C]",
        "A'*A + B'*B",
        "A + B - P",
        "(A + 1).*B - 3*(A.*B)",
        "A.*A",
        "P.*B"
      })
  void coveredExpressionsKeepTheirValueAndAreChecked(String expression) {
    for (Options plain :
        List.of(Options.defaults(), Options.defaults().withScheme("bgw").withZ(1).withSpares(1))) {
      Job job = Job.of(expression, plain.withVerification());
      Plain.assertEqual(
          job.run(Observer.NONE),
          Job.of(expression, plain).run(Observer.NONE).toArray(),
          expression);
      job.assertCaught(Target.ANSWER, Set.of(0), 0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "A'*B*B'*C|multiplies a product again",
        "(A+B)'*C|made of several inputs",
        "A'*B + B'*A|adds something else to a product",
        "A'*B + 1|adds something else to a product",
        "A*B' + A*A'|adds something else to a product",
        "[P'*P, A'*B]|two public matrices"
      })
  void otherExpressionsAreRefusedWithTheReason(String expression, String reason) {
    assertThatThrownBy(() -> Job.of(expression, VERIFY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("each cell is a product of two owners' inputs", reason);
  }

  @Test
  void wholeSharesAndPlansWithoutMasksAreRefused() {
    assertThatThrownBy(() -> Cmpc.multiply(keyed(A, "k"), keyed(B, "k"), VERIFY.withJoin()))
        .hasMessageContaining("Options.withVerification() cannot check a join");
    assertThatThrownBy(() -> Job.of("A'*B", VERIFY.withZ(0)))
        .hasMessageContaining("z of at least 1");
  }

  private static Matrix keyed(BigDecimal[][] cells, String prefix) {
    return Matrix.of(cells)
        .withRowNames(IntStream.range(0, cells.length).mapToObj(row -> prefix + row).toList());
  }

  @ParameterizedTest
  @EnumSource(Exchange.class)
  void underACheckOfKeysOwnBlocksHaveChecksumsToo(Exchange exchange) {
    Options options = VERIFY.withKeyCheck().withExchange(exchange);
    for (String expression : List.of("[A'*A, A'*B]", "A'*B")) {
      Job job = Job.of(expression, options, keyed(A, "k"), keyed(B, "k"));
      Plain.assertEqual(
          job.run(Observer.NONE),
          Job.of(expression, Options.defaults()).run(Observer.NONE).toArray(),
          expression);
      job.assertCaught(Target.ANSWER, Set.of(0, 1), 0);
      assertThatThrownBy(
              () -> Job.of(expression, options, keyed(A, "k"), keyed(B, "x")).run(Observer.NONE))
          .hasMessageContaining("keys do not agree");
    }
    assertThatThrownBy(() -> Job.of("A+B", options, keyed(A, "k"), keyed(B, "k")))
        .hasMessageContaining("under a check of keys");
  }

  /** The second owner has fewer rows than columns, so workers would otherwise square its table. */
  @Test
  void plainStatisticsAreCovered() {
    List<Matrix> byRows = List.of(Matrix.of(A), Matrix.of(Arrays.copyOf(B, 2)));
    assertThat(Cmpc.statistics(byRows, Split.ROWS, VERIFY).covariance().toArray())
        .isDeepEqualTo(
            Cmpc.statistics(byRows, Split.ROWS, Options.defaults()).covariance().toArray());
    // Sixteen owners have more blocks than travel one by one.
    List<Matrix> byColumns =
        Stream.generate(() -> Matrix.of(Plain.random(new Random(3), 7, 1, 9, 0)))
            .limit(16)
            .toList();
    Options small = Options.defaults().withScheme("bgw").withZ(1);
    assertThat(
            Cmpc.statistics(byColumns, Split.COLUMNS, small.withVerification())
                .covariance()
                .toArray())
        .isDeepEqualTo(Cmpc.statistics(byColumns, Split.COLUMNS, small).covariance().toArray());
  }

  @Test
  void anErrorInAnyOneTightPrimeIsCaughtByAsManyChecksumsAsTheSmallestNeeds() {
    long[][] tall = new long[1 << 15][8];
    tall[0][0] = 1 << 17;
    Job job = Job.of("A'*B", VERIFY.withScheme("bgw").withZ(1), Matrix.of(tall), Matrix.of(tall));
    Plan plan = job.protocol.plan();
    int[] primes = plan.points().stream().mapToInt(one -> one.field().prime()).sorted().toArray();
    assertThat(primes).hasSize(3);
    assertThat(primes[0]).isLessThan(1 << 20);
    assertThat(plan.steps().get(0).left().coding().shareColumns()).isEqualTo(8 + 3);
    for (int prime : primes) {
      job.assertCaught(Target.ANSWER, Set.of(2), prime);
    }
  }

  @ParameterizedTest
  @CsvSource({"4194301, 2", "1048583, 2", "1048573, 3", "65537, 3", "257, 5", "11, 12"})
  void theChecksumsAreTheFewestThatReachFortyBits(int prime, int count) {
    assertThat(Math.pow(prime, count)).isGreaterThanOrEqualTo(0x1p40);
    assertThat(Math.pow(prime, count - 1)).isLessThan(0x1p40);
    Matrix ones = Matrix.of(new long[][] {{1}, {1}});
    Job job = Job.of("A'*B", VERIFY.withScheme("bgw").withModulus(prime), ones, ones);
    assertThat(job.protocol.plan().steps().get(0).right().coding().shareColumns())
        .isEqualTo(1 + count);
    assertThat(job.run(Observer.NONE).get(0, 0)).isEqualByComparingTo("2");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"bgw, RESHARE, 1", "bgw, ALIGNED, 2", "age, RESHARE, 2"})
  void checksumsShowWorkersNothingAndTheMasterOnlyY(String scheme, Exchange exchange, int z) {
    List<StoredTable> inputs =
        Transcript.tables(new long[][] {{2, 4}, {6, 8}}, new long[][] {{1, 3}, {2, 4}});
    List<StoredTable> sameY =
        Transcript.tables(new long[][] {{3, 4}, {1, 2}}, new long[][] {{4, 8}, {2, 6}});
    List<StoredTable> otherY =
        Transcript.tables(new long[][] {{9, 0}, {1, 1}}, new long[][] {{5, 5}, {0, 7}});
    Options options = VERIFY.withScheme(scheme).withExchange(exchange).withZ(z);
    Simulator simulator = new Simulator(Transcript.plan("A'*B", inputs, options), inputs, 13);
    for (Set<PartyId> workers : Transcript.coalitions(2 * z + 1, z)) {
      assertThat(simulator.cannotTell(workers, otherY)).as("%s", workers).isTrue();
      assertThat(simulator.cannotTell(Transcript.with(workers, PartyId.MASTER), sameY)).isTrue();
    }
    assertThat(simulator.cannotTell(Set.of(PartyId.MASTER), otherY)).isFalse();
  }
}
