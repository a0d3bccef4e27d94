package org.agecmpc.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.relation.Formula;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.PlainTable;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trees that no job lowers to, from the owners to the master, in the primes that they ask for. */
class TreeTest {
  private static final int MINIMUM = 6;
  private static final Schema SCHEMA =
      new Schema(
          List.of(
              new Attribute("id", new Type.Key()),
              new Attribute("ward", new Type.Level(List.of("a", "b", "c"))),
              new Attribute("dose", new Type.Decimal(1, BigInteger.valueOf(99))),
              new Attribute("pay", new Type.Decimal(3, BigInteger.TEN.pow(18)), true),
              new Attribute("ill", new Type.Bool(), true)));
  private static final int WARD = 1;
  private static final Formula DOSE = Formula.cell(2);
  private static final Formula PAY = Formula.cell(3);
  private static final Formula ILL = Formula.cell(4);
  private static final Formula OTHER_DOSE = Formula.cell(7);
  private static final Formula OTHER_PAY = Formula.cell(8);

  /** The second owner has no mask. */
  private static List<PlainTable> tables(int seed, int... rows) {
    Random random = new Random(seed);
    return IntStream.range(0, rows.length)
        .mapToObj(at -> PlainTable.random(SCHEMA, rows[at], at != 1, random))
        .toList();
  }

  private static List<Relation.Scan> scans(List<PlainTable> tables) {
    return IntStream.range(0, tables.size())
        .mapToObj(at -> new Relation.Scan(at, tables.get(at).declaration("T" + at), SCHEMA))
        .toList();
  }

  private static Relation filter(Relation rows, Formula condition) {
    return new Relation.Filter(rows, condition.on(rows.schema()));
  }

  private static Relation project(Relation rows, List<Formula> outputs) {
    return new Relation.Project(rows, Formula.on(rows.schema(), outputs));
  }

  private static Release release(Summary summary) {
    return new Release(summary, OptionalInt.of(MINIMUM));
  }

  private static Release sumByWard(Relation rows, Formula operand) {
    return release(
        new Summary.Aggregate(
            rows, List.of(WARD), List.of(new Measure(Aggregates.SUM, operand.on(rows.schema())))));
  }

  private static Object run(Release query, List<PlainTable> tables, int z) {
    return new TreeRound(query, tables.stream().map(PlainTable::upload).toList(), z)
        .value(Tap.NONE);
  }

  private static BigDecimal sum(List<PlainTable.Row> rows, Formula operand) {
    return rows.stream()
        .map(row -> operand.value().apply(row).orElseThrow())
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static void assertSums(Object released, PlainTable rows, Formula operand) {
    List<Optional<Group>> groups = ((MasterPart.Groups) released).all();
    assertThat(groups).hasSize(3).anyMatch(Optional::isPresent);
    for (int ward = 0; ward < 3; ward++) {
      Optional<BigDecimal> level = Optional.of(BigDecimal.valueOf(ward));
      List<PlainTable.Row> members =
          rows.used().stream().filter(row -> row.get(WARD).equals(level)).toList();
      assertThat(groups.get(ward).map(Group::count))
          .isEqualTo(Optional.of((long) members.size()).filter(count -> count >= MINIMUM));
      groups
          .get(ward)
          .ifPresent(
              group ->
                  assertThat(
                          group
                              .values()
                              .get(new Measure(Aggregates.SUM, operand.on(rows.schema()))))
                      .isEqualByComparingTo(sum(members, operand)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFilterComparesTheCellsOfTwoOwners(int z) {
    List<PlainTable> tables = tables(z, 90, 90);
    Formula condition = Formula.less(PAY, OTHER_PAY);
    Formula operand = Formula.times(DOSE, OTHER_DOSE);
    Release query =
        sumByWard(filter(new Relation.Beside(scans(tables), false), condition), operand);
    assertSums(
        run(query, tables, z), tables.get(0).beside(tables.get(1)).filter(condition), operand);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFilterFollowsAJoin(int z) {
    List<PlainTable> tables = tables(z, 110, 120);
    List<PlainTable.Row> left = new ArrayList<>();
    List<PlainTable.Row> right = new ArrayList<>();
    for (PlainTable.Row row : tables.get(0).used()) {
      for (PlainTable.Row other : tables.get(1).used()) {
        if (row.get(0).equals(other.get(0))) {
          left.add(row);
          right.add(other);
        }
      }
    }
    Formula condition = Formula.less(DOSE, OTHER_PAY);
    Relation joined =
        new Relation.Join(scans(tables), new InnerJoin(OptionalInt.empty(), MINIMUM, false, ""));
    assertSums(
        run(sumByWard(filter(joined, condition), OTHER_DOSE), tables, z),
        new PlainTable(SCHEMA, left).beside(new PlainTable(SCHEMA, right)).filter(condition),
        OTHER_DOSE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void ownersOfRowsSumTheirOwnUnlessSomethingIsCompared(int z) {
    List<PlainTable> tables = tables(z, 30, 25, 20);
    PlainTable all = tables.stream().reduce(PlainTable::above).orElseThrow();
    Relation union = new Relation.Union(scans(tables));
    Formula low = Formula.less(DOSE, Formula.number("0.05"));
    Formula rich = Formula.less(DOSE, PAY);
    for (Formula condition : List.of(ILL, rich)) {
      for (Formula operand : List.of(DOSE, low)) {
        Release query = sumByWard(filter(union, condition), operand);
        assertThat(Placement.of(query))
            .isEqualTo(
                condition.equals(ILL) && operand.equals(DOSE)
                    ? Placement.OWNERS
                    : Placement.WHOLE_SHARES);
        assertSums(run(query, tables, z), all.filter(condition), operand);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void sumsOfProductsAreOfTheComputedColumnsOfTheRowsThatPass(int z) {
    List<PlainTable> tables = tables(z, 60, 60);
    Formula condition = Formula.less(OTHER_DOSE, PAY);
    List<Formula> outputs =
        List.of(Formula.times(DOSE, OTHER_DOSE), Formula.less(DOSE, OTHER_DOSE));
    Relation rows = project(filter(new Relation.Beside(scans(tables), false), condition), outputs);
    var found =
        (MasterPart.GramMatrix)
            run(
                release(new Summary.SumsOfProducts(rows, List.of(0, 1), OptionalInt.empty())),
                tables,
                z);
    List<PlainTable.Row> used = tables.get(0).beside(tables.get(1)).filter(condition).used();
    assertThat(found.rows()).isEqualTo(used.size());
    List<Formula> terms = List.of(Formula.number("1"), outputs.get(0), outputs.get(1));
    for (int i = 0; i < terms.size(); i++) {
      for (int j = 0; j < terms.size(); j++) {
        assertThat(found.sums().get(i, j))
            .isEqualByComparingTo(sum(used, Formula.times(terms.get(i), terms.get(j))));
      }
    }
  }

  @Test
  void theMinimumHoldsForTheRowsThatAFilterLeaves() {
    List<PlainTable> tables = tables(1, 20, 20);
    Formula never = Formula.less(PAY, PAY);
    Relation rows = filter(new Relation.Union(scans(tables)), never);
    assertThat(((MasterPart.Groups) run(sumByWard(rows, DOSE), tables, 1)).all())
        .hasSize(3)
        .allMatch(Optional::isEmpty);
    Summary moments =
        new Summary.SumsOfProducts(project(rows, List.of(DOSE)), List.of(0), OptionalInt.empty());
    assertThatThrownBy(() -> run(release(moments), tables, 1))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("fewer than 6 rows");
  }

  @Test
  void aReleaseHasAMinimumAndNoColumnThatMayBeNull() {
    Relation union = new Relation.Union(scans(tables(1, 9, 9)));
    Summary sums = sumByWard(union, Formula.isKnown(PAY)).summary();
    assertThatThrownBy(() -> new Release(sums, OptionalInt.empty()))
        .hasMessageContaining("have a minimum count");
    assertThatThrownBy(() -> new Release(sums, OptionalInt.of(0)))
        .hasMessageContaining("from 1 to 1000");
    for (Formula nullable : List.of(PAY, Formula.times(DOSE, ILL), Formula.less(DOSE, PAY))) {
      assertThatThrownBy(() -> sumByWard(union, nullable)).hasMessageContaining("may be null");
    }
    assertThatThrownBy(
            () -> release(new Summary.SumsOfProducts(union, List.of(3), OptionalInt.empty())))
        .hasMessageContaining("may be null");
  }

  @Test
  void aTreeThatWouldGiveAWrongAnswerIsRefused() {
    List<Relation.Scan> scans = scans(tables(1, 9, 9));
    Relation beside = new Relation.Beside(scans, false);
    assertThatThrownBy(
            () -> Ranges.of(release(new Summary.Aggregate(beside, List.of(2), List.of())), 1))
        .hasMessage("dose holds no levels to group by");
    for (int attribute : new int[] {0, WARD}) {
      assertThatThrownBy(() -> Ranges.of(sumByWard(beside, Formula.cell(attribute)), 1))
          .hasMessageEndingWith("holds no numbers to sum");
    }
    assertThatThrownBy(
            () -> sumByWard(new Relation.Beside(List.of(scans.get(1), scans.get(0)), false), DOSE))
        .hasMessageContaining("in the job's order");
    Schema other = new Schema(SCHEMA.attributes().subList(0, 3));
    assertThatThrownBy(
            () ->
                new Relation.Union(
                    List.of(scans.get(0), new Relation.Scan(1, scans.get(1).upload(), other))))
        .hasMessageContaining("the same schema");
    assertThatThrownBy(
            () ->
                new Summary.MatrixProduct(
                    filter(beside, ILL), "T0'*T1", Map.of(), Economy.NONE, Fact.RESULT))
        .hasMessageContaining("side by side or joined");
  }
}
