package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every operator on shared tables against {@link PlainTable}, with every type, nulls and masks. */
class SharedTableTest {
  private static final Type LEVELS = new Type.Level(List.of("c", "a", "b"));
  private static final Schema ALL =
      new Schema(
          List.of(
              new Attribute("id", new Type.Key()),
              new Attribute("pay", new Type.Decimal(2, BigInteger.TEN.pow(12)), true),
              new Attribute("age", new Type.Decimal(0, BigInteger.valueOf(3))),
              new Attribute("ill", new Type.Bool(), true),
              new Attribute("smokes", new Type.Bool()),
              new Attribute("born", new Type.Day(), true),
              new Attribute("seen", new Type.Day()),
              new Attribute("ward", LEVELS, true),
              new Attribute("sex", new Type.Level(List.of("f", "m"))),
              new Attribute("mother", new Type.Key(), true)));
  private static final Formula PAY = Formula.cell(1);
  private static final Formula AGE = Formula.cell(2);
  private static final Formula ILL = Formula.cell(3);
  private static final Formula SMOKES = Formula.cell(4);
  private static final Formula BORN = Formula.cell(5);
  private static final Formula SEEN = Formula.cell(6);
  private static final Formula WARD = Formula.cell(7);
  private static final Formula SEX = Formula.cell(8);
  private static final BigInteger RANGE = BigInteger.ONE.shiftLeft(60);
  private static final int BATCH_ROWS = 17;

  private static Function<Evaluator, SharedTable> share(SharedRound round, PlainTable table) {
    int rows = table.rows().size();
    List<StoredShares> shares =
        round.share(table.upload(), rows, table.declaration("T").columns().size());
    return evaluator ->
        new AtRest(
            evaluator, table.schema(), SharedRound.own(evaluator, shares), rows, table.masked());
  }

  private static void assertHolds(
      SharedRound round, Function<Evaluator, SharedTable> open, PlainTable expected) {
    assertHolds(round, round.basis(), open, expected);
  }

  /** Reads all rows in batches, in some first primes. */
  private static void assertHolds(
      SharedRound round, Basis in, Function<Evaluator, SharedTable> open, PlainTable expected) {
    int[] columns = IntStream.range(0, expected.schema().width()).toArray();
    List<BigInteger> found =
        round.reveal(
            evaluator -> {
              SharedTable table = open.apply(evaluator);
              assertThat(table.schema()).isEqualTo(expected.schema());
              List<Residues> parts = new ArrayList<>();
              Consumer<Batch> keep =
                  batch ->
                      parts.add(
                          Residues.beside(List.of(batch.mask(), batch.masked(evaluator, columns))));
              keep.accept(table.read(in, 0, 0));
              table.forEach(evaluator, in, BATCH_ROWS, keep);
              return Residues.concat(parts);
            },
            Tap.NONE);
    assertThat(found)
        .as("%s", expected.schema())
        .isEqualTo(
            expected.rows().stream()
                .flatMap(row -> expected.cells(row).stream())
                .map(BigDecimal::unscaledValue)
                .toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFilterKeepsTheRowsInWhichItsConditionIsKnownToHold(int z) {
    Random random = new Random(z);
    for (Formula condition :
        List.of(
            ILL,
            SMOKES,
            Formula.isKnown(WARD),
            Formula.isKnown(AGE),
            Formula.less(PAY, AGE),
            Formula.less(BORN, SEEN),
            Formula.less(Formula.number("0"), Formula.number("0")))) {
      PlainTable plain = PlainTable.random(ALL, 30, random.nextBoolean(), random);
      SharedRound round = new SharedRound(z, RANGE, z);
      var table = share(round, plain);
      assertHolds(
          round,
          evaluator -> new Filtered(evaluator, table.apply(evaluator), condition.on(ALL)),
          plain.filter(condition));
    }
  }

  private static Formula expression(int depth, Random random) {
    if (depth == 0) {
      List<Formula> leaves =
          List.of(
              PAY,
              AGE,
              ILL,
              SMOKES,
              BORN,
              SEEN,
              Formula.number("0"),
              Formula.number("-2.500"),
              Formula.number("1E+3"),
              Formula.isKnown(WARD));
      return leaves.get(random.nextInt(leaves.size()));
    }
    Formula left = expression(depth - 1, random);
    Formula right = expression(random.nextInt(depth), random);
    return switch (random.nextInt(5)) {
      case 0 -> Formula.isKnown(left);
      case 1, 2 -> Formula.times(left, right);
      default -> random.nextBoolean() ? Formula.less(left, right) : Formula.less(right, left);
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aProjectionIsExactInThePrimesThatItAsksFor(int z) {
    Random random = new Random(z);
    for (int trial = 0; trial < 24 / z / z; trial++) {
      List<Formula> outputs =
          new ArrayList<>(List.of(Formula.cell(trial % 10), Formula.isKnown(Formula.cell(9))));
      IntStream.range(0, 4).forEach(depth -> outputs.add(expression(depth, random)));
      Collections.shuffle(outputs, random);
      PlainTable plain = PlainTable.random(ALL, 20, trial % 2 == 0, random);
      BigInteger range =
          Formula.on(ALL, outputs).stream()
              .map(output -> output.attribute(ALL).type().bound().shiftLeft(1))
              .reduce(
                  new RowCircuit(Projected.columns(ALL, Formula.on(ALL, outputs))).range(),
                  BigInteger::max);
      SharedRound round = new SharedRound(z, range, trial);
      var table = share(round, plain);
      assertHolds(
          round,
          evaluator -> new Projected(evaluator, table.apply(evaluator), Formula.on(ALL, outputs)),
          plain.project(outputs));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aReaderMayWantFewerPrimesThanAComparisonTakes(int z) {
    PlainTable plain = PlainTable.random(ALL, 17, true, new Random(z));
    SharedRound round = new SharedRound(z, RANGE, z);
    var table = share(round, plain);
    Formula condition = Formula.less(AGE, PAY);
    for (List<Formula> outputs :
        List.of(List.of(AGE, WARD), List.of(AGE, Formula.less(PAY, SEEN)))) {
      assertHolds(
          round,
          round.basis().part(0, 1),
          evaluator ->
              new Projected(
                  evaluator,
                  new Filtered(evaluator, table.apply(evaluator), condition.on(ALL)),
                  Formula.on(ALL, outputs)),
          plain.filter(condition).project(outputs));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void sideBySideARowCountsIfItCountsEverywhere(int z) {
    Random random = new Random(z);
    for (String masks : List.of("n", "y", "nn", "yn", "ny", "yyy")) {
      SharedRound round = new SharedRound(z, RANGE, z);
      List<PlainTable> plain =
          masks.chars().mapToObj(mask -> PlainTable.random(ALL, 20, mask == 'y', random)).toList();
      var parts = plain.stream().map(part -> share(round, part)).toList();
      assertHolds(
          round,
          evaluator ->
              new SideBySide(evaluator, parts.stream().map(part -> part.apply(evaluator)).toList()),
          plain.stream().reduce(PlainTable::beside).orElseThrow());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aStackIsReadAcrossTheEndsOfItsParts(int z) {
    Random random = new Random(z);
    SharedRound round = new SharedRound(z, RANGE, z);
    List<PlainTable> plain =
        IntStream.of(0, 17, 3, 0, 1, 40, 7, 5)
            .mapToObj(rows -> PlainTable.random(ALL, rows, rows > 5, random))
            .toList();
    var parts = plain.stream().map(part -> share(round, part)).toList();
    PlainTable filtered = PlainTable.random(ALL, 25, false, random);
    var last = share(round, filtered);
    assertHolds(
        round,
        evaluator ->
            new Stacked(
                Stream.concat(
                        parts.stream().map(part -> part.apply(evaluator)),
                        Stream.of(new Filtered(evaluator, last.apply(evaluator), ILL.on(ALL))))
                    .toList()),
        plain.stream().reduce(PlainTable::above).orElseThrow().above(filtered.filter(ILL)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void sortingIsStableWithNullsAndThenMaskedRowsLast(int z) {
    Random random = new Random(z);
    int[][] orders = {{1}, {7, 5}, {8, 3, 2}, {}, {6}, {4}};
    int[] sizes = {20, 30, 30, 20, 1, 0};
    for (int trial = 0; trial < orders.length; trial++) {
      int[] by = orders[trial];
      PlainTable plain = PlainTable.random(ALL, sizes[trial], trial > 0, random);
      boolean filters = trial == 2;
      Comparator<PlainTable.Row> order = Comparator.comparing(row -> !row.counts());
      for (int attribute : by) {
        order =
            order
                .thenComparing(row -> row.get(attribute).isEmpty())
                .thenComparing(row -> row.get(attribute).orElse(BigDecimal.ZERO));
      }
      SharedRound round =
          new SharedRound(z, Sorting.range(BigInteger.TEN.pow(12), sizes[trial], z), trial);
      var table = share(round, plain);
      assertHolds(
          round,
          evaluator -> {
            SharedTable input = table.apply(evaluator);
            return Sorted.of(
                evaluator, filters ? new Filtered(evaluator, input, SMOKES.on(ALL)) : input, by);
          },
          new PlainTable(
              ALL,
              (filters ? plain.filter(SMOKES) : plain).rows().stream().sorted(order).toList()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eachGroupHasTheCountAndSumsOfItsRowsAndANullLevelIsInNone(int z) {
    Random random = new Random(z);
    for (List<Formula> by :
        List.<List<Formula>>of(
            List.of(), List.of(WARD), List.of(SEX, WARD), List.of(WARD, SEX, SEX))) {
      for (List<Formula> summed : List.<List<Formula>>of(List.of(), List.of(PAY, ILL, SEEN))) {
        List<Formula> outputs = Stream.concat(by.stream(), summed.stream()).toList();
        PlainTable plain = PlainTable.random(ALL, 50, true, random);
        PlainTable kept = plain.filter(SMOKES).project(outputs);
        int groups =
            by.stream().mapToInt(key -> key.equals(WARD) ? 3 : 2).reduce(1, (a, b) -> a * b);
        long[][] sums = new long[groups][1 + summed.size()];
        for (PlainTable.Row row : kept.used()) {
          if (row.values().subList(0, by.size()).stream().allMatch(Optional::isPresent)) {
            int group = 0;
            for (int key = 0; key < by.size(); key++) {
              group =
                  group * (by.get(key).equals(WARD) ? 3 : 2)
                      + row.get(key).orElseThrow().intValue();
            }
            sums[group][0]++;
            for (int at = 0; at < summed.size(); at++) {
              sums[group][1 + at] +=
                  row.get(by.size() + at).orElse(BigDecimal.ZERO).unscaledValue().longValueExact();
            }
          }
        }
        SharedRound round = new SharedRound(z, RANGE, z);
        var table = share(round, plain);
        List<BigInteger> found =
            round.reveal(
                evaluator -> {
                  SharedTable rows =
                      new Projected(
                          evaluator,
                          new Filtered(evaluator, table.apply(evaluator), SMOKES.on(ALL)),
                          Formula.on(ALL, outputs));
                  Tally tally = new Grouping(rows.schema(), by.size()).start(evaluator);
                  rows.forEach(evaluator, evaluator.basis(), BATCH_ROWS, tally::add);
                  return Residues.concat(List.of(tally.counts(), tally.sums()));
                },
                Tap.NONE);
        assertThat(found)
            .isEqualTo(
                LongStream.concat(
                        Arrays.stream(sums).mapToLong(group -> group[0]),
                        Arrays.stream(sums).flatMapToLong(Arrays::stream))
                    .mapToObj(BigInteger::valueOf)
                    .toList());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aSmallTableIsKeptInMemory(int z, @TempDir Path directory) {
    for (int rows : new int[] {0, 40}) {
      PlainTable plain = PlainTable.random(ALL, rows, true, new Random(z));
      SharedRound round = new SharedRound(z, RANGE, z);
      var table = share(round, plain);
      assertHolds(
          round,
          evaluator ->
              AtRest.of(
                  evaluator,
                  new Filtered(evaluator, table.apply(evaluator), ILL.on(ALL)),
                  new Spills(round.basis(), directory.resolve("absent"))),
          plain.filter(ILL));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aLargeTableIsKeptInAFileThatIsGoneAfterwards(int z, @TempDir Path directory)
      throws IOException {
    int period = 1009;
    int copies = 56;
    PlainTable plain = PlainTable.random(ALL, period, true, new Random(z));
    SharedRound round = new SharedRound(z, RANGE, z);
    var part = share(round, plain);
    Function<Evaluator, SharedTable> table =
        evaluator -> new Stacked(Collections.nCopies(copies, part.apply(evaluator)));
    int[] starts = {0, 7690, period * copies - 30};
    List<BigInteger> found =
        round.reveal(
            evaluator -> {
              Basis basis = evaluator.basis();
              assertThatThrownBy(
                      () ->
                          AtRest.of(
                              evaluator,
                              table.apply(evaluator),
                              new Spills(basis, directory.resolve("absent"))))
                  .hasMessageContaining("absent cannot hold");
              AtRest kept;
              List<Residues> parts = new ArrayList<>();
              try (Spills spills = new Spills(basis, directory)) {
                kept = AtRest.of(evaluator, table.apply(evaluator), spills);
                for (int first : starts) {
                  Batch batch = kept.read(basis, first, 30);
                  parts.add(
                      Residues.beside(
                          List.of(
                              batch.mask(),
                              batch.columns(IntStream.range(0, ALL.width()).toArray()))));
                }
              }
              assertThatThrownBy(() -> kept.read(basis, 0, 1))
                  .hasCauseInstanceOf(ClosedChannelException.class);
              return Residues.concat(parts);
            },
            Tap.NONE);
    assertThat(found)
        .isEqualTo(
            Arrays.stream(starts)
                .flatMap(first -> IntStream.range(first, first + 30))
                .boxed()
                .flatMap(row -> plain.cells(plain.rows().get(row % period)).stream())
                .map(BigDecimal::unscaledValue)
                .toList());
    try (Stream<Path> left = Files.list(directory)) {
      assertThat(left).isEmpty();
    }
  }

  @Test
  void whatHasNoMeaningIsRefused() {
    SharedRound round = new SharedRound(0, RANGE, 1);
    Evaluator evaluator = Evaluator.alone(round.basis().field(0));
    StoredShares zeros = StoredShares.of(2, ALL.width(), (field, first, count, into) -> {});
    SharedTable table = new AtRest(evaluator, ALL, zeros, 2, false);
    assertThatThrownBy(() -> new Filtered(evaluator, table, AGE.on(ALL)))
        .hasMessageContaining("yes or no");
    assertThatThrownBy(
            () -> new Projected(evaluator, table, List.of(Formula.times(WARD, AGE).on(ALL))))
        .hasMessage("ward holds no numbers");
    assertThatThrownBy(() -> Sorted.of(evaluator, table, 2, 0))
        .hasMessageStartingWith("id holds keys");
    assertThatThrownBy(
            () ->
                new SideBySide(
                    evaluator, List.of(table, new AtRest(evaluator, ALL, zeros, 1, false))))
        .hasMessageContaining("the same rows");
    assertThatThrownBy(
            () ->
                new Stacked(List.of(table, new Projected(evaluator, table, List.of(AGE.on(ALL))))))
        .hasMessageContaining("the same schema");
  }
}
