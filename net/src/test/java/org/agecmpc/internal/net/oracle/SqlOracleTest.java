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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Seeded random queries against DuckDB. {@code -Dsql.times=N} runs N times as many, from the seed
 * {@code -Dsql.seed} on.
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
    assertThat(withValues).isGreaterThanOrEqualTo(compared / 2);
  }

  private static boolean hasValues(List<List<Object>> rows) {
    return rows.stream().flatMap(List::stream).anyMatch(cell -> cell != null && !cell.equals(0L));
  }

  @ParameterizedTest
  @CsvSource({"1,10", "2,1"})
  void onTablesWhoseTypesFollowFromTheirCells(int z, int queries) throws SQLException {
    for (int at = 0; at < queries * TIMES; at++) {
      int seed = FIRST_SEED + at;
      Map<String, Matrix> matrices = new HashMap<>();
      tables(seed, true).forEach(table -> matrices.put(table.shape().name(), table.matrix()));
      compare(
          seed,
          10 + z,
          sql -> {
            matrices.keySet().retainAll(SqlText.parse(sql).tables());
            return Cmpc.query(sql, matrices, EXACT.withZ(z));
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"1,10", "2,1"})
  void onTablesWithASchemaAndPadding(int z, int queries) throws SQLException {
    for (int at = 0; at < queries * TIMES; at++) {
      int seed = FIRST_SEED + at;
      List<SampleTable> tables = tables(seed, false);
      compare(seed, 20 + z, sql -> inMemory(sql, tables, z));
    }
  }

  private static QueryResult inMemory(String sql, List<SampleTable> tables, int z) {
    Map<String, DatasetRows> read = new HashMap<>();
    try {
      for (SampleTable table : tables) {
        DatasetFile file = table.file("a", z);
        read.put(
            table.shape().name(),
            DatasetRows.read("rows", table.matrix(), file.schema(), file.rules()));
      }
      return new AnswerRows(
          new LocalTables(new Task.Query(SqlText.parse(sql)), read, z, 1)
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
    List<List<Object>> expected = answer.get();
    Object found;
    try {
      List<List<Object>> rows = product.apply(query.sql()).rows();
      if (DuckDb.agree(expected, rows, query.isOrdered())) {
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
    System.out.printf(
        "seed %s/%s: %s%n  DuckDB: %s%n  cmpc:   %s%n", seed, use, query.sql(), expected, found);
  }
}
