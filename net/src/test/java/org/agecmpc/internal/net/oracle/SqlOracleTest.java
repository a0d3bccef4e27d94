package org.agecmpc.internal.net.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.QueryResult;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.LocalTables;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.AnswerRows;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.net.Datasets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seeded random queries against DuckDB. {@code -Dsql.times=N} runs N times as many, from the seed
 * {@code -Dsql.seed} on. About one in 5,000 differs since DuckDB rounds decimals that meet a
 * subquery's sum of 38 digits; a cast of that sum tells.
 */
class SqlOracleTest {
  private static final int TIMES = Integer.getInteger("sql.times", 1);
  private static final int FIRST_SEED = Integer.getInteger("sql.seed", 0);
  private static final Options EXACT = Options.defaults().withMinCount(1);

  private final DuckDb oracle = new DuckDb();
  private int differed;
  private int compared;
  private int withValues;

  SqlOracleTest() throws SQLException {}

  @AfterEach
  void allAgreed() throws SQLException {
    oracle.close();
    System.out.printf(
        "%d queries agree, %d of them with values; %d differ%n", compared, withValues, differed);
    assertThat(differed).as("queries that differ, which are printed above").isZero();
    assertThat(withValues).isGreaterThanOrEqualTo(compared < 10 ? 0 : compared / 2);
  }

  private static boolean hasValues(List<List<Object>> rows) {
    return rows.stream().flatMap(List::stream).anyMatch(cell -> cell != null && !cell.equals(0L));
  }

  @ParameterizedTest
  @CsvSource({"1,10", "2,1"})
  void onTablesWhoseTypesFollowFromTheirCells(int z, int queries) throws SQLException {
    for (int at = 0; at < queries * TIMES; at++) {
      int seed = FIRST_SEED + at;
      List<SampleTable> tables = tables(seed, true);
      compare(seed, 10 + z, sql -> onCells(sql, tables, z));
    }
  }

  private static QueryResult onCells(String sql, List<SampleTable> tables, int z) {
    Map<String, Matrix> matrices = new HashMap<>();
    tables.forEach(table -> matrices.put(table.shape().name(), table.matrix()));
    matrices.keySet().retainAll(SqlText.parse(sql).tables());
    try {
      return Cmpc.query(sql, matrices, EXACT.withZ(z));
    } catch (BadInputException e) {
      // Cells do not tell which column of a subquery's GROUP BY is the key.
      if (!String.valueOf(e.getMessage()).contains("a key of several columns")) {
        throw e;
      }
      return Cmpc.query(sql, matrices, EXACT.withZ(z).withCategories("t", "g", "b"));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "select count(*), sum(v.x) from people p join visits v on p.id = v.id and p.site = v.site",
        "select count(*), count(v.x), count(distinct p.id) from people p left join visits v using (site, id)",
        "select count(*), sum(p.x) from people p, visits v where (p.id = v.id and v.x > 0) or (v.id = p.id and p.y < 0)",
        "select count(*), sum(s.x) from visits v, sites s, people p where p.id = v.id and p.site = s.site",
        "select count(*), sum(n * n) from (select id, site, count(*) n from visits where id is not null and site is not null group by id, site)",
        "select count(*) from visits a where exists (select * from visits b where a.id = b.id and a.site = b.site and b.d < a.d)",
        "select count(*) from people p where not exists (select * from visits where id = p.id and exists (select * from sites where site = visits.site and x > 0))",
        "select exists (select * from visits v where v.id = p.id) e, count(*) from people p group by e",
        "select sum(case when exists (select * from members m where m.id = p.id) then x else y end) from people p",
        "select count(id), count(distinct id), count(*) from members left join visits using (id) left join people using (id)",
        "select count(p.id), count(o.id), count(q.x) from people p left join others o using (id) left join people q on q.id = o.id",
        "select count(*), count(q.x) from people p left join others o on o.id = p.id and o.x > 0 left join people q on q.id = o.id",
        "select count(*) from people p left join others o on o.id = p.id and o.x > 0 join members m on m.id = o.id",
        "select count(*), count(distinct o.id) from people p left join others o on o.id = p.id and o.x > 0 where o.id is null or p.id = o.id",
        "select n, count(*) from (select o.id, count(*) > 1 n from people p left join others o on o.id = p.id and o.x > 0 group by o.id) group by n",
        "with u as (select * from people union all select * from others) select t, count(*), count(distinct id), sum(y) from u group by t",
        "with f as (select id, min(d) d from visits group by id) select count(*), sum(v.d - f.d) from visits v join f on f.id = v.id and v.d = f.d",
        "with s as (select id, sum(x) x from visits group by id) select sum(a.x * b.x) from s a join s b using (id)",
        "with people as (select * from people where x > 0) select sum(people.y) from (select people.* from people join members using (id)) people",
        "select count(*), sum(m) from (select p.id, p.x, max(v.y) + p.x m from people p join visits v using (id) group by p.id, p.x)",
        "select sum(a), sum(b) from (select id, x a, y b from people union all select null, y, null from visits)",
        "select count(*), count(id) from (select id from people union all select id from visits) u where id is null or exists (select * from members m where m.id = u.id)",
        "select g x, sum(x) from people group by g having sum(x) > -5 order by x desc",
        "select x, count(*) from visits group by x order by 1",
        "select d, count(*) from visits group by d order by 1",
        "select year(d), count(*) from visits group by 1 order by 1",
        "select g + 1 as h, count(*) from visits group by g order by -g",
        "select coalesce(sum(x), 0), count(*), avg(x), stddev(x), min(d) from visits where x > 1000",
        "select t, count(*) from visits where x > 1000 group by t",
        "select max(d) - min(d), round(avg(y), 1), case when sum(x) > 0 then 'up' else 'down' end from visits",
        "select count(distinct t), count(distinct g) from visits",
        "select count(*) from visits having count(*) > 100",
        "select count(*) from members",
        "select sum(n) from (select id, count(distinct nullif('a', 'a')) n from visits group by id)",
        "select count(*) from visits v where exists (select * from people p join members m using (id) where m.id = v.id)",
        "select sum(nullif(p.y, p.x) / 4) from visits v left join people p on p.id = v.id and v.t = 'none'",
        "select s, count(*) from (select id, sum(case when x > 0 then 0 * y end) s from visits group by id) group by s",
        "select count(*), sum(n * n) from (select id, t, count(*) n from visits group by id, t)",
      })
  void formsThatTheGeneratorLacks(String sql) throws SQLException {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + TIMES; seed++) {
      List<SampleTable> tables = tables(seed, true);
      check(
          "tables " + seed,
          sql,
          oracle.rows(sql).orElseThrow(),
          sql.contains("order by"),
          text -> onCells(text, tables, 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"1,10", "2,1"})
  void onTablesWithASchemaAndPadding(int z, int queries) throws SQLException {
    for (int at = 0; at < queries * TIMES; at++) {
      int seed = FIRST_SEED + at;
      List<SampleTable> tables = tables(seed, false);
      compare(seed, 20 + z, sql -> inMemory(sql, tables, z, 1));
    }
  }

  /** The thresholds count people by their keys, which takes steps that a minimum of 1 does not. */
  @Test
  void underAMinimumWhatIsReleasedIsStillExact() throws SQLException {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + 5 * TIMES; seed++) {
      List<SampleTable> tables = tables(seed, true);
      Random random = random(seed, 40);
      RandomQuery query;
      Optional<List<List<Object>>> answer;
      do {
        query = new RandomQuery(random);
        answer = query.survivesAMinimum() ? oracle.rows(query.forDuckDb()) : Optional.empty();
      } while (answer.filter(SqlOracleTest::hasValues).isEmpty());
      List<List<Object>> released = inMemory(query.sql(), tables, 1, 2).rows();
      List<List<Object>> exact = answer.orElseThrow();
      assertThat(released)
          .as("seed %s: %s, of %s", seed, query.sql(), exact)
          .allMatch(row -> exact.stream().anyMatch(own -> DuckDb.agreeButForNulls(own, row)));
      compared++;
      withValues += hasValues(released) ? 1 : 0;
    }
  }

  private static QueryResult inMemory(String sql, List<SampleTable> tables, int z, int minCount) {
    Map<String, DatasetRows> read = new HashMap<>();
    try {
      for (SampleTable table : tables) {
        DatasetFile file = table.file("a", z);
        read.put(
            table.shape().name(),
            DatasetRows.read("rows", table.matrix(), file.schema(), file.rules()));
      }
      return new AnswerRows(
          new LocalTables(new Task.Query(SqlText.parse(sql)), read, z, minCount)
              .run(Observer.NONE)
              .outcome()
              .as(Answer.class));
    } finally {
      read.values().forEach(DatasetRows::close);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"1,5", "2,2"})
  void onDataSetsOfACluster(int z, int queries, @TempDir Path directory)
      throws IOException, SQLException {
    try (Study study = new Study(directory, 2 * z + 1)) {
      for (SampleTable table : tables(FIRST_SEED + z, true)) {
        String source =
            "abcab".substring(SampleTable.SHAPES.indexOf(table.shape())).substring(0, 1);
        study.publish(
            source,
            table.file(source, z),
            table.rows().stream().map(List::toArray).toArray(Object[][]::new),
            false);
      }
      Datasets analyst = study.bed.party("master").datasets();
      for (int at = 0; at < queries * TIMES; at++) {
        compare(FIRST_SEED + at, 30 + z, sql -> analyst.query(sql, EXACT));
      }
    }
  }

  private List<SampleTable> tables(int seed, boolean full) throws SQLException {
    List<SampleTable> tables = SampleTable.all(random(seed, 0), full);
    oracle.load(tables);
    return tables;
  }

  private static Random random(int seed, int use) {
    return new Random(new SplittableRandom(100L * seed + use).nextLong());
  }

  private void compare(int seed, int use, Function<String, QueryResult> product)
      throws SQLException {
    Random random = random(seed, use);
    RandomQuery query = new RandomQuery(random);
    Optional<List<List<Object>>> answer = oracle.rows(query.forDuckDb());
    // Most queries that select nothing are drawn again, as are those that DuckDB's numbers cannot
    // hold.
    while (answer.isEmpty() || (!hasValues(answer.get()) && random.nextInt(4) > 0)) {
      query = new RandomQuery(random);
      answer = oracle.rows(query.forDuckDb());
    }
    check("seed " + seed + "/" + use, query.sql(), answer.get(), query.isOrdered(), product);
  }

  private void check(
      String name,
      String sql,
      List<List<Object>> expected,
      boolean ordered,
      Function<String, QueryResult> product) {
    Object found;
    try {
      List<List<Object>> rows = product.apply(sql).rows();
      if (DuckDb.agree(expected, rows, ordered)) {
        if (++compared % 100 == 0) {
          System.out.println(compared + " so far");
        }
        withValues += hasValues(expected) ? 1 : 0;
        return;
      }
      found = rows;
    } catch (RuntimeException e) {
      found = e + " " + List.of(e.getStackTrace()).subList(0, 6);
    }
    differed++;
    System.out.printf("%s: %s%n  DuckDB: %s%n  cmpc:   %s%n", name, sql, expected, found);
  }
}
