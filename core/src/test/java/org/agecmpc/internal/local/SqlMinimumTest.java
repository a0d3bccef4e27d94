package org.agecmpc.internal.local;

import static org.agecmpc.internal.local.KeyedRows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each figure is tried with one person fewer than the default minimum of 5, and with just enough.
 * Person n has x = n, and three visits with x = n.
 */
class SqlMinimumTest {
  private static final List<KeyedRows> TABLES =
      List.of(
          KeyedRows.of("people", 1, 30, at -> row(at + 1, 1 + at % 2, at + 1, at < 4 ? "a" : "b")),
          KeyedRows.of(
              "visits", 3, 60, at -> row(at / 3 + 1, 1, at / 3 + 1, at % 3 == 0 ? "a" : "b")));

  private static Answer answer(String sql) {
    return answer(sql, TABLES);
  }

  private static Answer answer(String sql, List<KeyedRows> rows) {
    return KeyedRows.with(sql, rows, 1, Options.defaults().minCount(), SqlMinimumTest::answer);
  }

  private static Answer answer(LocalTables tables) {
    return tables.run(Observer.NONE).outcome().as(Answer.class);
  }

  private static String cells(Answer answer) {
    return answer.rows().stream()
        .flatMap(List::stream)
        .map(cell -> cell.orElse("null"))
        .toList()
        .toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      select count(*) from people where x <= #|4|5|5
      select count(*) from visits where x <= #|4|5|15
      select count(*) from people join visits using (id) where people.x <= #|4|5|15
      select count(*) from people p left join visits v on p.id = v.id and v.x < 2 where p.x <= #|4|5|7
      select count(v.x) from people p left join visits v on p.id = v.id and v.x <= #|4|5|15
      select count(*) from people p where exists (select * from visits v where v.id = p.id and v.x <= #)|4|5|5
      select count(*) from (select * from people union all select * from people) where x <= #|4|5|10
      select count(*) from (select * from people union all select * from visits) where x <= #|4|5|20
      select sum(n) from (select id, t, count(*) as n from visits where x <= # and id is not null group by id, t)|4|5|15
      select sum(n) from (select id, count(*) as n from visits where x <= # group by id)|5|6|18
      select count(distinct site) from visits where x <= #|4|5|1
      select count(*) filter (where x <= #) from visits|4|5|15
      select count(*) filter (where x > #) from visits|16|15|15
      select count(*) filter (where x <= #) from visits|16|15|45
      select sum(case when x <= # then x else 0 end) from visits|4|5|45
      select sum(case when x > # then 0 else x end) from visits|4|5|45
      select sum(x * case when x <= # then 1 else 0 end) from people|4|5|15
      select sum(x <= #) from visits|4|5|15
      select sum(y) from (select case when x <= # then x else 0 end as y from people)|4|5|15
      select sum(y) from (select id, sum(case when x <= # then 1 else 0 end) as y from visits where id is not null group by id)|4|5|15
      select sum(coalesce(v.x, 0)) from people p left join visits v on p.id = v.id and v.x <= #|4|5|45
      select sum(least(x, # + 1) - x) from people where x <= 20|15|14|-15
      select avg(case when x <= # then x end) from people|4|5|3
      select var_samp(x) from people where x <= #|4|5|2.5
      select median(x) from people where x <= #|9|10|5.5
      select quantile_cont(x, 0.2) from people where x <= #|21|22|5.2
      select quantile_cont(x, 0.6) - quantile_cont(x, 0.4) from people where x <= #|25|26|5
      select median(x) from visits where x <= #|8|9|5
      select quantile_cont(x, 0.8) from people where x <= #|21|22|17.8
      select sum(case when x <= 20 then case when x <= # then x else 0 end else 0 end) from people|4|5|15
      select sum(case when x > 15 then 1 else 0 end) filter (where x <= #) from people|19|20|5
      select sum(y) from (select case when x <= # then x else 0 end as y from people union all select 0 from people)|4|5|15
      select sum(y) from people p left join (select id, case when x > 15 then x else 0 end as y from people) q on p.id = q.id and p.x <= #|19|20|90
      select count(q.x) from people p left join (select * from people where x <= #) q using (id)|4|5|5
      select coalesce(sum(x) filter (where x <= #), 0) from people|4|5|15
      select case when count(*) filter (where x <= #) > 0 then 'some' else 'none' end from people|4|5|some
      """)
  void aFigureTakesTheMinimumOfPeopleAndNotOfRows(
      String sql, String tooFew, String enough, String value) {
    Answer hidden = answer(sql.replace("#", tooFew));
    assertThat(cells(hidden)).isEqualTo("[null]");
    assertThat(hidden.notes()).singleElement().asString().contains("fewer than 5 people");
    assertThat(cells(answer(sql.replace("#", enough)))).isEqualTo("[" + value + "]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "with g as (select q.id as k, sum(p.x) as s from people p left join people q on p.id = q.id and p.x <> 7 group by q.id) select avg(s) from (select * from g union all select * from g union all select * from g union all select * from g union all select * from g union all select * from g union all select * from g) where k is null",
        "with g as (select q.id from visits p left join people q on p.id = q.id and p.t = 'a' where p.x <= 4 group by q.id, p.x < 2, p.x < 3, p.x < 4) select count(*) from (select * from g union all select * from g where false)"
      })
  void aSubquerysGroupOfNullIsNobody(String sql) {
    assertThat(cells(answer(sql))).isEqualTo("[null]");
  }

  @Test
  void theDoctorsOfOnePartAreNotThePatientsOfAnother() {
    List<KeyedRows> tables =
        List.of(
            KeyedRows.of("people", 1, 9, at -> row(100 + at, 0, at, "a")),
            KeyedRows.of("visits", 4, 36, at -> row(100 + at / 4, at % 4, 1, "a")),
            KeyedRows.of("doctors", 1, 4, at -> row(at, 0, 1, "a")));
    String sql =
        """
        select sum(x) from (
          select p.x from people p join visits v on p.id = v.id join doctors d on d.id = v.site union all
          select p.x from doctors d join visits v on d.id = v.site join people p on p.id = v.id)
        where x < #""";
    assertThat(cells(answer(sql.replace("#", "4"), tables))).isEqualTo("[null]");
    assertThat(cells(answer(sql.replace("#", "5"), tables))).isEqualTo("[80]");
  }

  /** Each of 12 people has seen each of 6 doctors. Only the doctors' owner asks for a minimum. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      select sum(d.x) from visits v join doctors d on d.id = v.site where d.x <= #|180
      select sum(x) from (select d.x from visits v join doctors d on d.id = v.site where d.x <= # union all select 0 from visits)|180
      """)
  void aTableThatRowsLookUpKeepsItsOwnersMinimum(String sql, String value) {
    List<KeyedRows> tables =
        List.of(
            KeyedRows.of("visits", 6, 72, at -> row(100 + at / 6, at % 6, 1, "a")),
            KeyedRows.of("doctors", 1, 6, at -> row(at, 0, at + 1, "a")));
    Function<String, String> ask =
        text ->
            cells(
                KeyedRows.with(
                    new Task.Query(SqlText.parse(text)),
                    tables,
                    1,
                    1,
                    name -> name.equals("doctors") ? 5 : 1,
                    SqlMinimumTest::answer));
    assertThat(ask.apply(sql.replace("#", "4"))).isEqualTo("[null]");
    assertThat(ask.apply(sql.replace("#", "5"))).isEqualTo("[" + value + "]");
    assertThatThrownBy(() -> ask.apply(sql.replace("#", "5").replace("sum(", "max(")))
        .hasMessageContaining("the owners ask for 5");
  }

  @Test
  void onePersonAtManySitesIsNotManyPeople() {
    List<KeyedRows> tables =
        List.of(KeyedRows.of("visits", 5, 25, at -> row(at / 5, at, at / 5, "a")));
    String sql =
        "select sum(s) from (select site, sum(x) as s from visits where x < # and site is not null group by site)";
    assertThat(cells(answer(sql.replace("#", "4"), tables))).isEqualTo("[null]");
    assertThat(cells(answer(sql.replace("#", "5"), tables))).isEqualTo("[50]");
  }

  @Test
  void paddingIsNobodyInALeftJoin() {
    String sql = "select count(*) from few left join people using (id)";
    IntFunction<String> count =
        rows ->
            cells(
                answer(
                    sql,
                    List.of(
                        TABLES.get(0),
                        new KeyedRows("few", 1, 20, TABLES.get(0).rows().subList(0, rows)))));
    assertThat(count.apply(4)).isEqualTo("[null]");
    assertThat(count.apply(5)).isEqualTo("[5]");
  }

  @Test
  void aHiddenQuantileSaysHowManyRowsItTakes() {
    assertThat(answer("select median(x) from visits where x <= 8").notes())
        .singleElement()
        .asString()
        .endsWith("a quantile takes 13 rows on each side");
  }

  @Test
  void aNumberIsRefusedAsAConditionBeforeAnythingRuns() {
    assertThatThrownBy(
            () ->
                KeyedRows.with(
                    "select count(*) from people having sum(x)", TABLES, 1, 1, plan -> plan))
        .hasMessageStartingWith("line 1, column 36: this takes a condition");
  }

  @Test
  void havingLeavesOutAGroupWhoseAggregateIsHiddenAndSaysSo() {
    Answer answer =
        answer(
            "select x <= 15 as low, sum(x) filter (where x > 12) as s from people group by 1 having coalesce(s, 0) >= 0");
    assertThat(cells(answer)).isEqualTo("[false, 345]");
    assertThat(answer.notes())
        .anyMatch(note -> note.startsWith("1 group has such an aggregate in HAVING"));
  }

  @ParameterizedTest
  @CsvSource({
    "sum(rare),4,",
    "sum(rare * x),4,",
    "count(rare),4,20",
    "sum(rare),5,5",
    "sum(rare),16,"
  })
  void aColumnOfZerosAndOnesHasTwoBranches(String aggregate, int ones, BigDecimal value) {
    Matrix table =
        Matrix.ofCells(
                IntStream.range(0, 20)
                    .mapToObj(at -> row(at < ones ? 1 : 0, at))
                    .toArray(Object[][]::new))
            .withColumnNames("rare", "x");
    assertThat(
            Cmpc.query(
                    "select " + aggregate + " from t",
                    Map.of("t", table),
                    Options.defaults().withZ(1))
                .rows()
                .get(0))
        .containsExactly(value);
  }

  @Test
  void aQuotientsLastDigitTipsNothing() {
    assertThat(
            cells(
                answer("select floor(count(*) / 9 * 9), count(*) / 9 * 9 = count(*) from people")))
        .isEqualTo("[30, true]");
  }

  @Test
  void aSmallGroupIsLeftOutAndSaidToBe() {
    Answer answer =
        answer("select p.t, count(*) from people p join visits v using (id) group by 1");
    assertThat(cells(answer)).isEqualTo("[b, 48]");
    assertThat(answer.notes()).singleElement().asString().startsWith("2 of 3 possible groups");
  }

  @ParameterizedTest
  @ValueSource(strings = {"min(x)", "max(x)", "quantile_cont(x, 1)", "median(x) - min(x)"})
  void anExtremeIsOnePersonsValue(String aggregate) {
    assertThatThrownBy(() -> answer("select count(*) from people having " + aggregate + " > 0"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("minimum count of 1");
  }
}
