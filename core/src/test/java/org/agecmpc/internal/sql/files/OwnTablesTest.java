package org.agecmpc.internal.sql.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.QueryResult;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.LocalTables;
import org.agecmpc.internal.local.MatrixTables;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.AnswerRows;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.table.Type;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How tables without a schema are read for a query, and that the lowering takes them so. */
class OwnTablesTest {
  private static final Options EXACT = Options.defaults().withZ(1).withMinCount(1);

  private static Matrix table(String... lines) {
    return Matrix.ofCells(
            Stream.of(lines).skip(1).map(line -> line.split(",", -1)).toArray(Object[][]::new))
        .withColumnNames(lines[0].split(",", -1));
  }

  private static Map<String, Matrix> tables(SqlText sql) {
    Map<String, Matrix> all =
        new HashMap<>(
            Map.of(
                "p",
                    table(
                        "id,note,age,sex,grade,born,smoker",
                        "a,x,30,f,1,1990-01-02,yes",
                        "b,7,41,m,2,1980-03-04,no",
                        "c,,55,f,2.0,1970-05-06,no"),
                "q", table("id,note,age,sex,grade,born,smoker", "d,y,20,m,3,2000-01-02,yes"),
                "v",
                    table(
                        "id,day,doctor,cost,code",
                        "a,2024-01-01,1,2.5,250",
                        "a,2024-01-02,2,3,E11",
                        "b,2024-01-01,2,4,250"),
                "w", table("day,id,dose", "2024-01-01,a,5", "2024-01-02,a,6"),
                "d", table("doctor,town", "1,Ayr", "2,Ely")));
    all.keySet().retainAll(sql.tables());
    return all;
  }

  private static String described(DatasetSchema schema) {
    return schema.name()
        + schema.keys().stream()
            .map(key -> "(" + String.join(" ", key.columns()) + ")")
            .collect(Collectors.joining())
        + schema.columns().stream()
            .filter(
                column ->
                    !(column.type() instanceof Type.Key)
                        || schema.keys().stream()
                            .noneMatch(key -> key.columns().contains(column.name())))
            .map(
                column ->
                    " "
                        + column.name()
                        + ":"
                        + (column.type() instanceof Type.Key
                            ? "Nulls"
                            : column.type().getClass().getSimpleName()))
            .collect(Collectors.joining());
  }

  private static String read(SqlText sql, Needs needs, Consumer<OwnTables> use) {
    try (OwnTables own =
        OwnTables.read(
            sql, needs, MatrixTables.of(tables(sql), EXACT), Map.of(), OptionalInt.empty())) {
      use.accept(own);
      return own.tables().values().stream()
          .map(rows -> described(rows.schema()))
          .collect(Collectors.joining("; "));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
"""
SELECT count(*) FROM p | p
SELECT grade, avg(age), count(note) FROM p WHERE sex = 'f' AND born > '1975-01-01' GROUP BY 1 | p note:Nulls age:Decimal sex:Level grade:Level born:Day
SELECT smoker, count(*) FROM p WHERE smoker GROUP BY smoker | p smoker:Bool
SELECT born, count(*) FROM p WHERE born > DATE '1975-01-01' GROUP BY born | p born:Level
SELECT age > 40 AS old, coalesce(grade, 0) AS g, count(*) FROM p GROUP BY old, g | p age:Decimal grade:Level
SELECT floor(age / 10) * 10, count(*) FROM p GROUP BY 1 | p age:Level
SELECT sum(cost) FROM v WHERE code = '250' | v cost:Decimal code:Level
SELECT count(DISTINCT doctor) FROM v JOIN p USING (id) | v(id)(doctor); p(id)
SELECT town, sum(doctor) FROM p, v, (SELECT doctor AS n, town FROM d) WHERE n = doctor AND v.id = p.id GROUP BY town | p(id); v(doctor)(id) doctor:Decimal; d(doctor) town:Level
SELECT count(*) FROM p, v WHERE (p.id = v.id AND age > 40) OR (v.id = p.id AND cost > 3) | p(id) age:Decimal; v(id) cost:Decimal
SELECT count(*) FROM v JOIN w ON w.id = v.id WHERE v.day = w.day | v(id day); w(id day)
SELECT count(*) FROM p LEFT JOIN v ON p.id = v.id WHERE doctor = grade | p(id) grade:Decimal; v(id) doctor:Decimal
SELECT count(*) FROM p WHERE NOT EXISTS (SELECT * FROM v WHERE id = p.id AND day > born) | p(id) born:Day; v(id) day:Day
SELECT count(*) FROM p JOIN v ON p.id = v.id JOIN q ON q.id = v.id AND q.id = p.id | p(id); v(id); q(id)
WITH t AS (SELECT id, sum(cost) AS s, count(DISTINCT doctor) AS n FROM v GROUP BY id) SELECT avg(s * n) FROM t | v(id) doctor:Level cost:Decimal
SELECT doctor, count(*) FROM (SELECT DISTINCT id, doctor FROM v) GROUP BY doctor | v(id) doctor:Level
SELECT min(born) FROM (SELECT p.id, born, count(*) FROM p JOIN v USING (id) GROUP BY p.id, born) | p(id) born:Level; v(id)
SELECT sum(cost) FROM (SELECT * FROM p WHERE age > 35 UNION ALL SELECT * FROM q) u JOIN v ON u.id = v.id | p(id) age:Decimal; q(id) age:Decimal; v(id) cost:Decimal
SELECT count(*) FROM p a JOIN p b USING (id) WHERE a.age < b.grade | p(id) age:Decimal grade:Decimal
""")
  void theQueryAndTheCellsSayWhatEachColumnIs(String sql, String expected) {
    SqlText text = SqlText.parse(sql);
    assertThat(
            read(
                text,
                Needs.RELEASED,
                own -> new LocalTables(new Task.Query(text), own.tables(), 1, 1)))
        .isEqualTo(expected);
  }

  @Test
  void aTaskSaysWhatItReadsOfItsRows() {
    assertThat(
            read(
                SqlText.source("p"),
                new Needs(false, List.of("AGE", "sex"), List.of("grade"), List.of("id")),
                own -> {}))
        .isEqualTo("p(id) age:Decimal sex:Level grade:Level");
    assertThat(
            read(
                SqlText.source("SELECT * FROM w JOIN d ON dose = doctor"),
                new Needs(true, List.of(), List.of(), List.of()),
                own -> {}))
        .isEqualTo("w(dose) day:Day id:Level; d(doctor) town:Level");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
"""
SELECT avg(agee) FROM p | column 12: there is no column "agee"; the columns are id, note, age, sex
SELECT avg(x.age) FROM p | there is no table x here; the tables are p
SELECT count(*) FROM z | reads the table "z", which was not given
SELECT sum(note) FROM p | p row 1, column "note": the cell is text, but row 2 has a number
SELECT count(*) FROM (SELECT * FROM p UNION ALL SELECT * FROM d) | has 2 columns, and the first has 7
SELECT count(id) FROM p JOIN v ON p.id = v.id | id could be any of p.id, v.id
SELECT count(*) FROM v JOIN w USING (id) | both repeat this key
""")
  void aMistakeIsNamed(String sql, String message) {
    assertThatThrownBy(() -> Cmpc.query(sql, tables(SqlText.parse(sql)), EXACT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void keysMatchAsInSqlAndOtherSpellingsGetAWarning() {
    Map<String, Matrix> tables =
        Map.of(
            "a", table("id,x", "2.50,1", "Ab,2", "007,4", ",8", "3e3,16", "9,32"),
            "b", table("id", "2.5", "ab", "7", "", "3000", "9.0"));
    Task.Query task = new Task.Query(SqlText.parse("SELECT sum(x) FROM a JOIN b USING (id)"));
    List<String> warnings = new ArrayList<>();
    assertThat(
            new AnswerRows((Answer) LocalTables.ask(task, tables, EXACT, warnings::add))
                .get(0, "SUM(x)"))
        .isEqualTo(new BigDecimal(1 + 16 + 32));
    assertThat(warnings).anyMatch(warning -> warning.startsWith("the keys of a and b differ"));

    tables = Map.of("a", table("id,x", "P1,1", "P2,2"), "b", table("id", "p1", "P2"));
    warnings.clear();
    assertThat(((Answer) LocalTables.ask(task, tables, EXACT, warnings::add)).rows())
        .hasToString("[[Optional[2]]]");
    assertThat(warnings).hasSize(1);
    assertThat(((Answer) LocalTables.ask(task, tables, EXACT.withJoin(), warnings::add)).rows())
        .hasToString("[[Optional[3]]]");
  }

  @Test
  void textDatesAndNullsComeBackAsTheyWent() {
    LocalDate day = LocalDate.of(2024, 2, 29);
    Matrix table =
        Matrix.ofCells(
                new @Nullable Object[][] {
                  {"no", day, 0.5}, {"maybe", day, 2}, {null, day.plusDays(1), 1}, {"no", day, null}
                })
            .withColumnNames("answer", "day", "x");
    QueryResult result =
        Cmpc.query(
            "SELECT answer, day, sum(x) FROM t GROUP BY 1, 2 ORDER BY 1",
            Map.of("T", table),
            EXACT);
    assertThat(result.rows())
        .containsExactly(
            List.of("maybe", day, new BigDecimal(2)),
            List.of("no", day, new BigDecimal("0.5")),
            Arrays.asList(null, day.plusDays(1), BigDecimal.ONE));
    assertThat(
            Cmpc.query(
                    "SELECT year(day), floor(x) + 1, count(*) FROM t WHERE day < '2024-03-01' GROUP BY 1, 2 ORDER BY 2",
                    Map.of("t", table),
                    EXACT)
                .rows())
        .hasToString("[[2024, 1, 1], [2024, 3, 1], [2024, null, 1]]");
    assertThat(result.toString()).isEqualTo("QueryResult[3x3]");
  }
}
