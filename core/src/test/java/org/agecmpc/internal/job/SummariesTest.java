package org.agecmpc.internal.job;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.Matrix;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Terms;
import org.agecmpc.internal.table.plain.Declaration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SummariesTest {
  private static final MathContext SHOWN = new MathContext(20, RoundingMode.HALF_EVEN);

  private record Person(
      BigDecimal x, BigDecimal y, BigDecimal w, int smokes, int g, int h, int lacksAt) {}

  private enum Layout {
    COLUMNS,
    ROWS,
    JOINED
  }

  /** Random people, of whom three owners have some columns or some rows. */
  private static final class Case {
    final Layout layout;
    final Split split;
    final int z;
    final List<Person> people;
    final List<Owner> owners = new ArrayList<>();

    Case(int seed) {
      Random random = new Random(seed);
      layout = List.of(Layout.values()).get(seed % 3);
      split = layout == Layout.ROWS ? Split.ROWS : Split.COLUMNS;
      z = random.nextInt(3);
      people =
          Stream.generate(
                  () ->
                      new Person(
                          BigDecimal.valueOf(random.nextInt(), 3),
                          BigDecimal.valueOf(random.nextInt(2001) - 1000, 1),
                          BigDecimal.valueOf(random.nextInt(6) * 25L, 2),
                          random.nextInt(2),
                          random.nextInt(3),
                          random.nextInt(4),
                          layout == Layout.JOINED ? -1 : random.nextInt(12)))
              .limit(90 + 3 * random.nextInt(20))
              .toList();
      int rows = people.size();
      for (int index = 0; index < 3; index++) {
        int at = index;
        boolean all = layout == Layout.ROWS;
        List<Person> own = all ? people.subList(at * rows / 3, (at + 1) * rows / 3) : people;
        // After a join, the owners' numbers of rows differ.
        int declared = layout == Layout.JOINED ? rows + 7 * at : own.size();
        Owner owner =
            new Owner("o" + at, declared)
                .present(
                    row ->
                        row < own.size()
                            && (all ? used(own.get(row)) : own.get(row).lacksAt != at));
        if (all || at == 0) {
          owner.number("x", all ? 3 + at : 3, 3_000_000, row -> own.get(row).x);
          owner.category("g", "abc", row -> own.get(row).g);
        }
        if (all || at == 1) {
          owner
              .number("w", 2, 2, row -> own.get(row).w)
              .whole("smokes", 1, row -> own.get(row).smokes);
        }
        if (all || at == 2) {
          owner
              .category("h", "pqrs", row -> own.get(row).h)
              .number("y", 1, 100, row -> own.get(row).y);
        }
        owners.add(owner);
      }
    }

    static boolean used(Person person) {
      return person.lacksAt < 0 || person.lacksAt > 2;
    }

    <R> R run(Class<R> result, Analysis analysis) {
      Pairing pairing = layout == Layout.JOINED ? StatsJob.JOINED : new Pairing.ByPosition();
      return new StatsJob(analysis, owners, pairing).run(result, z);
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 18);
  }

  private static BigDecimal sum(List<Person> people, Function<Person, BigDecimal> term) {
    return people.stream().map(term).reduce(ZERO, BigDecimal::add);
  }

  private static BigDecimal value(Person person, String name) {
    return switch (name) {
      case "x" -> person.x;
      case "y" -> person.y;
      case "w" -> person.w;
      case "smokes" -> BigDecimal.valueOf(person.smokes);
      default ->
          List.of("g=" + "abc".charAt(person.g), "h=" + "pqrs".charAt(person.h)).contains(name)
              ? ONE
              : ZERO;
    };
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void covariancesAreThoseOfTheRowsThatEveryOwnerHas(int seed) {
    Case drawn = new Case(seed);
    boolean weighted = seed % 2 == 0;
    Analysis analysis = Owner.covariance(drawn.split, weighted ? "w" : "", 3);
    Statistics found = drawn.run(Statistics.class, analysis);

    Function<Person, BigDecimal> w = person -> weighted ? person.w : ONE;
    List<Person> used =
        drawn.people.stream().filter(Case::used).filter(p -> w.apply(p).signum() > 0).toList();
    List<String> names =
        Stream.of("x", "g=b", "g=c", "w", "smokes", "h=q", "h=r", "h=s", "y")
            .filter(name -> !(weighted && name.equals("w")))
            .toList();
    assertEquals(names, found.columnNames());
    assertEquals(used.size(), found.count());
    BigDecimal total = sum(used, w);
    BigDecimal n = BigDecimal.valueOf(used.size());
    Matrix covariance = found.covariance();
    for (String a : names) {
      for (String b : names) {
        BigDecimal sumA = sum(used, p -> w.apply(p).multiply(value(p, a)));
        BigDecimal sumB = sum(used, p -> w.apply(p).multiply(value(p, b)));
        BigDecimal centred =
            sum(
                used,
                p ->
                    w.apply(p)
                        .multiply(value(p, a).multiply(total).subtract(sumA))
                        .multiply(value(p, b).multiply(total).subtract(sumB)));
        assertSame(
            centred.multiply(n).divide(total.pow(3).multiply(n.subtract(ONE)), SHOWN),
            covariance.get(names.indexOf(a), names.indexOf(b)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aTableHasEachLargeCellAndNothingOfTheSmallOnes(int seed) {
    Case drawn = new Case(seed);
    List<String> by =
        List.<List<String>>of(List.of(), List.of("h"), List.of("h", "g"), List.of("g", "h"))
            .get(seed % 4);
    Analysis analysis = Owner.groups(drawn.split, 7, by.toArray(String[]::new));
    GroupTable table = drawn.run(GroupTable.class, analysis);

    assertEquals(List.of("x", "w", "smokes", "y"), table.columns());
    assertEquals(List.of(1, 4, 12).get(by.size()), table.cells().size());
    for (GroupTable.Cell cell : table.cells()) {
      List<Person> members =
          drawn.people.stream()
              .filter(Case::used)
              .filter(
                  p ->
                      by.stream()
                          .allMatch(c -> value(p, c + "=" + cell.group().get(c)).signum() > 0))
              .toList();
      assertEquals(members.size() >= 7, cell.summary().isPresent());
      for (String column : members.size() >= 7 ? table.columns() : List.<String>of()) {
        GroupTable.Summary summary = cell.summary().orElseThrow();
        BigDecimal n = BigDecimal.valueOf(members.size());
        BigDecimal sum = sum(members, p -> value(p, column));
        BigDecimal squares = sum(members, p -> value(p, column).multiply(n).subtract(sum).pow(2));
        MathContext long60 = new MathContext(60);
        BigDecimal sd = squares.divide(n.pow(2).multiply(n.subtract(ONE)), long60).sqrt(long60);
        assertEquals(members.size(), summary.count());
        assertSame(sum, summary.sum().getOrDefault(column, ZERO));
        assertSame(sd.round(SHOWN), summary.sd().getOrDefault(column, ZERO));
      }
    }
  }

  @Test
  void aTableWiderThanATileAndLongerThanAChunkIsExact() {
    int rows = 1100;
    int[][] cells = new int[140][];
    Random random = new Random(1);
    List<Owner> owners =
        List.of(new Owner("a", rows).present(row -> row % 5 > 0), new Owner("b", rows));
    for (int column = 0; column < cells.length; column++) {
      int[] values = random.ints(rows, -9, 10).toArray();
      cells[column] = values;
      owners.get(column / 70).whole("c" + column, 9, row -> values[row]);
    }
    Matrix found = moments(owners, "").run(Statistics.class, 1).covariance();
    int[] used = IntStream.range(0, rows).filter(row -> row % 5 > 0).toArray();
    long n = used.length;
    for (int i = 0; i < cells.length; i++) {
      for (int j = 0; j < cells.length; j += 3) {
        int[] a = cells[i];
        int[] b = cells[j];
        long spread =
            n * IntStream.of(used).map(row -> a[row] * b[row]).sum()
                - (long) IntStream.of(used).map(row -> a[row]).sum()
                    * IntStream.of(used).map(row -> b[row]).sum();
        assertSame(
            BigDecimal.valueOf(spread).divide(BigDecimal.valueOf(n * (n - 1)), SHOWN),
            found.get(i, j));
      }
    }
  }

  @Test
  void joinedRowsAndAnOwnersRowsCostNoTrafficEach() {
    List<Long> joined = new ArrayList<>();
    List<Integer> uploaded = new ArrayList<>();
    for (int rows : new int[] {20, 900}) {
      List<Owner> owners = List.of(pair("a", rows), pair("b", rows));
      Messages tap = new Messages();
      new StatsJob(Owner.covariance(Split.COLUMNS, "", 5), owners, StatsJob.JOINED)
          .run(Statistics.class, new SharedRound(1, 1, 4194301), tap);
      joined.add(
          tap.all()
              .filter(
                  sent -> Set.of("summing", "checking counts").contains(sent.envelope().stage()))
              .mapToLong(sent -> sent.cells().size())
              .sum());
      StatsJob byRows = new StatsJob(Owner.covariance(Split.ROWS, "", 5), owners);
      uploaded.add(byRows.spec().protocol().plan().inputs().get(0).rows());
    }
    assertTrue(joined.get(0) > 0);
    assertEquals(joined.get(0), joined.get(1));
    assertEquals(uploaded.get(0), uploaded.get(1));
  }

  private static Owner pair(String name, int rows) {
    return new Owner(name, rows)
        .present(row -> true)
        .whole("x", 9, row -> row % 7)
        .category("g", "ab", row -> row % 2);
  }

  private static StatsJob moments(List<Owner> owners, String weights) {
    return new StatsJob(Owner.covariance(Split.COLUMNS, weights, 5), owners);
  }

  @Test
  void cellsFollowTheLevelsAndEmptyOnesLookLikeSmallOnes() {
    // The first cell holds 10¹² + 1, + 2 and + 3, whose variance a double would lose.
    List<String> x = List.of("1000000000001.00", "2.5", "1000000000002", "1000000000003");
    Owner owner =
        new Owner("o", 4)
            .category("a", "fm", row -> row == 1 ? 1 : 0)
            .category("b", "ny", row -> row == 1 ? 1 : 0)
            .number("x", 2, 2_000_000_000_000L, row -> new BigDecimal(x.get(row)));
    for (int minimum : new int[] {1, 2}) {
      GroupTable table =
          new StatsJob(Owner.groups(Split.COLUMNS, minimum, "a", "b"), List.of(owner))
              .run(GroupTable.class, 1);
      assertThat(table.cells())
          .map(cell -> String.join(" ", cell.group().values()))
          .containsExactly("f n", "f y", "m n", "m y");
      assertThat(table.cells())
          .map(
              cell ->
                  cell.summary().map(s -> s.count() + " " + s.sum() + s.mean() + s.sd()).orElse(""))
          .containsExactly(
              "3 {x=3000000000006}{x=1000000000002}{x=1}",
              "",
              "",
              minimum == 1 ? "1 {x=2.5}{x=2.5}{}" : "");
    }
  }

  @Test
  void aNegativeWeightIsRefusedAtItsOwner() {
    List<Owner> owners =
        List.of(
            pair("a", 20),
            new Owner("b", 20).number("w", 9, 9, row -> row == 12 ? new BigDecimal("-1e-9") : ONE));
    assertRefused(
        "b: the weight in data row 13 is negative",
        () -> moments(owners, "w").spec().protocol().prepare(1, owners.get(1).table()));
  }

  @Test
  void whatCannotWorkIsRefusedFromTheDeclarations() {
    String letters = "abcdefghijklmnopqrstuvwxyz";
    Owner wide = new Owner("a", 9).whole("x", 9, row -> 0);
    List.of("p", "q", "r", "s").forEach(name -> wide.category(name, letters, row -> 0));
    List<Declaration> one = List.of(wide.declaration());
    assertRefused(
        "456976 cells",
        () ->
            new StatsJob(Owner.groups(Split.COLUMNS, 5, "p", "q", "r", "s"), List.of(wide))
                .spec()
                .protocol());
    assertRefused(
        "holds numbers",
        () -> new StatsJob(Owner.groups(Split.COLUMNS, 5, "x"), List.of(wide)).spec().protocol());
    assertRefused(
        "from 1 to 1000",
        () -> new StatsJob(Owner.groups(Split.COLUMNS, 0), List.of(wide)).spec().protocol());
    assertRefused("not levels", () -> moments(List.of(wide), "p").spec().protocol());
    assertRefused(
        "26 levels",
        () ->
            new Terms(one, Analysis.of(Analysis.Kind.REGRESS, Split.COLUMNS, 1)).design("p", true));
    List<Owner> differing =
        List.of(
            new Owner("a", 9).category("g", "ab", row -> 0),
            new Owner("b", 9).category("g", "ac", row -> 0));
    assertRefused(
        "other levels in b",
        () -> new StatsJob(Owner.groups(Split.ROWS, 5, "g"), differing).spec().protocol());
  }

  private static void assertRefused(String words, Executable job) {
    String message = String.valueOf(assertThrows(BadInputException.class, job).getMessage());
    assertTrue(message.contains(words), message);
  }

  private static void assertSame(BigDecimal expected, BigDecimal found) {
    assertEquals(expected.stripTrailingZeros(), found.stripTrailingZeros());
  }
}
