package org.agecmpc.internal.coded.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The best that z workers can do against checksums, in a field so small that luck shows. */
class ForgeryTest {

  private static final Field FIELD = new Field(11);
  private static final int SIDE = 2;

  /** A table of ones, so that every cell of AᵀB is its number of rows. */
  private static final Secret ONES =
      (field, firstRow, rows, into) -> Arrays.fill(into, 0, rows * SIDE, 1);

  private final Random random = new Random(40);

  private final Entropy entropy =
      new Entropy() {
        @Override
        public byte[] freshSeed() {
          byte[] seed = new byte[KeyStream.SEED_BYTES];
          random.nextBytes(seed);
          return seed;
        }

        @Override
        public KeyStream expand(byte[] seed) {
          return KeyStream.of(seed);
        }
      };

  private static Plan plan(String expression, int z, int bits) {
    List<Column> columns = Collections.nCopies(SIDE, new Column(0, BigDecimal.ONE, false));
    List<Declaration> inputs =
        List.of(
            new Declaration("A", 3, columns, List.of()),
            new Declaration("B", 3, columns, List.of()));
    Circuit circuit = Circuit.of(expression, inputs, Map.of(), false, Economy.OWN_BLOCKS);
    Code code = Planner.choose(Options.defaults().withScheme("bgw").withZ(z).withModulus(11));
    return Plan.of(circuit.with(new Checksums(bits, 11)), code, true, true);
  }

  /** One worker's pieces, straight from the sources. */
  private record Pieces(List<Source> sources, int worker) implements Uploads {
    @Override
    public void read(int input, Prime prime, Sharing sharing, int firstRow, Block into) {
      sources
          .get(input)
          .share(prime, sharing, firstRow, into.rows(), new Polynomial())
          .evaluate(worker, into);
    }

    @Override
    public int chunkRows(Step step) {
      return 3;
    }

    @Override
    public void compute(Consumer<Workspace> chunk) {
      chunk.accept(new Workspace());
    }
  }

  /** Runs a round in which a cheat sees each answer, with its worker and its output's number. */
  private Master run(Plan plan, byte[][] seeds, BiConsumer<List<Integer>, Block> cheat) {
    List<Source> sources =
        IntStream.range(0, 2)
            .mapToObj(k -> new Source(plan, k, ONES, entropy, () -> seeds[k]))
            .toList();
    int[] members =
        IntStream.range(0, plan.hasExchange() ? plan.code().workers() : plan.answering()).toArray();
    int[] answered = new int[members.length];
    Tap tap =
        new Tap() {
          @Override
          public boolean residues(Envelope envelope, Field field, Block residues) {
            int worker = envelope.from().index();
            cheat.accept(List.of(worker, answered[worker]++), residues);
            return true;
          }
        };
    return new MemoryCarrier(members, party -> Entropy.SECURE, tap)
        .run(
            context -> {
              int self = context.self().index();
              WorkerRound.run(
                  context, plan, new ProductCache(plan, new Pieces(sources, self), self, false));
            },
            context -> MasterRound.run(context, plan, true));
  }

  private static int firstOfColumn(byte[] seed, int column) {
    int[] first = new int[1];
    KeyStream.of(seed).residues(FIELD, column, 0, first, 0, 1);
    return first[0];
  }

  /** Adds 1 to the result's first cell, and mends the checksums of the owners who have told. */
  private boolean escapes(Plan plan, boolean knowsU, boolean knowsV) {
    byte[][] seeds = {entropy.freshSeed(), entropy.freshSeed()};
    int side = SIDE + plan.checksums().orElseThrow().count();
    int[] down = new int[side];
    int[] across = new int[side];
    down[0] = 1;
    across[0] = 1;
    for (int k = SIDE; k < side; k++) {
      down[k] = knowsU ? firstOfColumn(seeds[0], k - SIDE) : 0;
      across[k] = knowsV ? firstOfColumn(seeds[1], k - SIDE) : 0;
    }
    Master master =
        run(
            plan,
            seeds,
            (which, answer) -> {
              for (int cell = 0; which.equals(List.of(0, 0)) && cell < side * side; cell++) {
                answer.cells()[cell] =
                    FIELD.add(answer.cells()[cell], down[cell / side] * across[cell % side]);
              }
            });
    try {
      assertThat(master.result().get(0, 0)).isEqualByComparingTo("4");
      return true;
    } catch (RefusedException caught) {
      return false;
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "3, true, false, 11, 1100",
    "3, false, true, 11, 1100",
    "3, false, false, 121, 4000",
    "6, true, false, 121, 4000"
  })
  void withOneOwnersSecretAnErrorEscapesOnceInPToTheC(
      int bits, boolean knowsU, boolean knowsV, int odds, int trials) {
    Plan plan = plan("A'*B", 1, bits);
    long escaped = IntStream.range(0, trials).filter(n -> escapes(plan, knowsU, knowsV)).count();
    double expected = (double) trials / odds;
    assertThat((double) escaped).isCloseTo(expected, within(3.5 * Math.sqrt(expected)));
  }

  @Test
  void atFortyBitsOnlyBothOwnersSecretsForgeAResult() {
    Plan plan = plan("A'*B", 2, 40);
    assertThat(escapes(plan, true, true)).isTrue();
    assertThat(IntStream.range(0, 200)).noneMatch(n -> escapes(plan, n % 2 == 0, n % 2 == 1));
  }

  /**
   * The errors lie on a polynomial of degree z that vanishes at z honest workers. With z + 1 cheats
   * all answers fit it. With z, all but one do, so that one honest worker looks wrong.
   */
  @ParameterizedTest
  @CsvSource({"A+B, 0, 1", "A+B, 0, 2", "A+B, 0, 3", "A'*B, 1, 1", "A'*B, 2, 2", "A'*B, 1, 3"})
  void zWorkersInConcertShiftNoSumAndNoSeed(String expression, int output, int z) {
    Plan plan = plan(expression, z, 40);
    Points points = plan.points().get(0);
    IntFunction<Master> withCheats =
        cheats ->
            run(
                plan,
                new byte[][] {entropy.freshSeed(), entropy.freshSeed()},
                (which, answer) -> {
                  boolean cheat = which.get(0) < z || cheats > z;
                  int error = cheat && which.get(1) == output ? 1 : 0;
                  for (int honest = z; honest < 2 * z; honest++) {
                    error =
                        FIELD.multiply(error, points.point(which.get(0)) - points.point(honest));
                  }
                  answer.cells()[0] = FIELD.add(answer.cells()[0], error);
                });
    // The round ends as any other, and only the result is refused.
    Master refusing = withCheats.apply(z);
    assertThatThrownBy(refusing::result).hasMessage(Master.WRONG_RESULT);
    if (output == 0) {
      assertThat(withCheats.apply(z + 1).result().get(0, 0)).isNotEqualByComparingTo("2");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anyZSharesOfASeedTakeEveryValueAndOneMoreDoesNot(int z) {
    Plan plan = plan("A'*B", z, 40);
    Sharing sharing = plan.outputs().get(1);
    List<int[]> draws = new ArrayList<>();
    for (int draw = 0; draw < 1500; draw++) {
      Polynomial f =
          new Source(plan, 0, ONES, entropy, () -> new byte[KeyStream.SEED_BYTES])
              .share(plan.prime(0), sharing, 0, 1, new Polynomial());
      draws.add(
          IntStream.rangeClosed(0, 2 * z)
              .map(n -> f.evaluate(n, new Block()).cells()[255])
              .toArray());
    }
    for (int workers = 0; workers < 2 << (2 * z); workers++) {
      BitSet coalition = BitSet.valueOf(new long[] {workers});
      long views =
          draws.stream()
              .map(all -> coalition.stream().mapToObj(n -> all[n]).toList())
              .distinct()
              .count();
      assertThat(views).isEqualTo((long) Math.pow(11, Math.min(z, coalition.cardinality())));
    }
  }

  @Test
  void eachUploadHasASeedOfItsOwn() {
    Plan plan = plan("A'*B", 1, 40);
    Set<List<Integer>> seen = new HashSet<>();
    for (int upload = 0; upload < 3; upload++) {
      Polynomial f =
          new Source(plan, 0, ONES, entropy)
              .share(plan.prime(0), plan.outputs().get(1), 0, 1, new Polynomial());
      int[] a = f.evaluate(0, new Block()).cells();
      int[] b = f.evaluate(1, new Block()).cells();
      int x = plan.points().get(0).point(0);
      int y = plan.points().get(0).point(1);
      seen.add(
          IntStream.range(0, 256)
              .mapToObj(k -> FIELD.reduce((long) a[k] * y - (long) b[k] * x))
              .toList());
    }
    assertThat(seen).hasSize(3);
  }
}
