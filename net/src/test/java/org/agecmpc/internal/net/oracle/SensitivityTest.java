package org.agecmpc.internal.net.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.query.Noise;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.sql.Catalog;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * DuckDB answers on tables with and without each person, and the noise must cover the difference.
 */
class SensitivityTest {
  /** A table's keys, of which the first is the person, and the most rows of one value of each. */
  private record Table(String name, List<String> keys, List<Integer> repeats) {}

  private static final List<Table> TABLES =
      List.of(
          new Table("people", List.of("id", "site"), List.of(1, 2)),
          new Table("visits", List.of("id", "site"), List.of(2, 3)),
          new Table("sites", List.of("site"), List.of(1)));

  private static final List<SampleTable.Column> COLUMNS =
      List.of(
          new SampleTable.Column("x", "BIGINT", ""), new SampleTable.Column("t", "VARCHAR", ""));

  private static final List<String> AGGREGATES =
      List.of("count(*)", "sum(x)", "count(DISTINCT id)");

  /**
   * Each gives id, t and x. After it stands the least share of the bound that some person reaches.
   */
  private static final List<String> SOURCES =
      """
      SELECT id, t, x FROM visits | 1
      SELECT p.id, v.t, p.x FROM people p JOIN visits v ON p.id = v.id | 1
      SELECT p.id, v.t, p.x FROM people p LEFT JOIN visits v ON p.id = v.id | 1
      SELECT v.id, p.t, v.x FROM visits v LEFT JOIN people p ON p.id = v.id AND p.x > 0 | 1
      SELECT v.id, v.t, s.x FROM visits v JOIN sites s ON v.site = s.site | 1
      SELECT v.id, s.t, v.x FROM visits v LEFT JOIN sites s ON v.site = s.site | 1
      SELECT v.id, s.t, v.x FROM sites s LEFT JOIN visits v ON v.site = s.site | 1
      SELECT id, t, x FROM people p WHERE NOT EXISTS (SELECT 1 FROM visits v WHERE v.id = p.id) | 0.5
      SELECT id, t, x FROM people p WHERE NOT EXISTS (SELECT 1 FROM visits v WHERE v.site = p.site AND v.x > 0 AND v.t = 'a') | 0.1
      SELECT id, CASE WHEN EXISTS (SELECT 1 FROM people p WHERE p.site = v.site AND p.x > v.x) THEN 'a' ELSE 'b' END AS t, x FROM visits v | 1
      SELECT id, t, x FROM people UNION ALL SELECT id, t, x FROM visits | 1
      SELECT id, t, x FROM visits UNION ALL SELECT id, t, x FROM visits | 1
      SELECT v.id, v.t, p.x FROM visits v JOIN people p ON p.id = v.id JOIN people q ON q.id = v.id | 1
      SELECT id, t, sum(x) AS x FROM visits GROUP BY id, t | 1
      SELECT site AS id, t, max(x) AS x FROM visits GROUP BY site, t | 0.25
      SELECT id, CASE WHEN count(*) > 2 THEN 'a' ELSE 'b' END AS t, max(x) AS x FROM (SELECT id, x FROM people UNION ALL SELECT id, x FROM visits) GROUP BY id | 1
      SELECT v.id, v.t, m.x FROM visits v JOIN (SELECT id, min(x) AS x FROM visits GROUP BY id) m ON m.id = v.id | 1
      SELECT v.id, CASE WHEN n > 2 THEN 'a' ELSE 'b' END AS t, v.x FROM visits v JOIN (SELECT site, count(*) AS n FROM visits GROUP BY site) m ON m.site = v.site | 0.7
      SELECT v.id, s.t, p.x FROM people p JOIN visits v ON p.id = v.id JOIN sites s ON s.site = p.site | 1
      """
          .lines()
          .toList();

  private static String rowsOf(String source) {
    return source.substring(0, source.indexOf('|'));
  }

  /**
   * The noise of a query if only one table has a budget, or else all have, with a cap on visits.
   */
  private static Noise noise(String source, String aggregate, Optional<Table> hidden) {
    Task.Query task =
        Task.Query.of(
            "SELECT %s FROM (%s) GROUP BY t".formatted(aggregate, rowsOf(source)),
            Optional.of("1"));
    List<Catalog.Table> tables = new ArrayList<>();
    for (Table table : TABLES) {
      StringBuilder text =
          new StringBuilder("name = '" + table.name + "'\nsources = ['a']\nrows = 99\n");
      for (int key = 0; key < table.keys.size(); key++) {
        text.append(
            "[[keys]]\ncolumns = ['%s']\nrows-per-value = %s\n"
                .formatted(table.keys.get(key), table.repeats.get(key)));
      }
      text.append("[columns]\nt = { type = 'level', levels = ['a', 'b'] }\n");
      text.append("x = { type = 'number', decimals = 0, bound = 5, negative = true }\n");
      table.keys.forEach(key -> text.append(key + " = { type = 'key' }\n"));
      boolean capped = hidden.isEmpty() && table.name.equals("visits");
      tables.add(
          new Catalog.Table(
              table.name,
              new DatasetFile("t.toml", text.toString()).schema(),
              99,
              1,
              new Privacy(
                  1,
                  hidden.orElse(table).equals(table),
                  capped ? OptionalInt.of(1) : OptionalInt.empty())));
    }
    return ((Summary.Tabulation) task.plan(new Catalog(tables, 1, 1)).query().summary())
        .noise()
        .orElseThrow();
  }

  /** Each key has as many rows as it may, or nearly. */
  private static SampleTable sample(Table table, Random random) {
    int count = table.name.equals("sites") ? 3 : table.name.equals("people") ? 4 : 8;
    List<List<Object>> rows = new ArrayList<>();
    IntStream.range(0, count).forEach(row -> rows.add(new ArrayList<>()));
    for (int repeats : table.repeats) {
      Collections.shuffle(rows, random);
      IntStream.range(0, count).forEach(row -> rows.get(row).add(row / repeats));
    }
    for (List<Object> row : rows) {
      Collections.addAll(row, random.nextBoolean() ? 5 : -5, random.nextBoolean() ? "a" : "b");
    }
    rows.removeIf(row -> random.nextInt(8) == 0);
    return new SampleTable(
        new SampleTable.Shape(table.name, table.keys, false, COLUMNS), rows, false);
  }

  /** By source, without a cap and then with one: each group's aggregates. */
  private static List<Map<Object, List<Object>>> answers(DuckDb oracle) throws SQLException {
    List<Map<Object, List<Object>>> answers = new ArrayList<>();
    for (String source : SOURCES) {
      for (String cap :
          List.of(
              "", "QUALIFY id IS NULL OR row_number() OVER (PARTITION BY id ORDER BY x, t) = 1")) {
        Map<Object, List<Object>> groups = new HashMap<>();
        oracle
            .rows(
                "SELECT %s, t FROM (SELECT * FROM (%s) %s) GROUP BY t"
                    .formatted(String.join(", ", AGGREGATES), rowsOf(source), cap))
            .orElseThrow()
            .forEach(row -> groups.put(row.get(AGGREGATES.size()), row));
        answers.add(groups);
      }
    }
    return answers;
  }

  private static double distance(
      Map<Object, List<Object>> a, Map<Object, List<Object>> b, int column) {
    Map<Object, Double> differences = new HashMap<>();
    a.forEach((group, row) -> differences.put(group, number(row.get(column))));
    b.forEach((group, row) -> differences.merge(group, -number(row.get(column)), Double::sum));
    return differences.values().stream().mapToDouble(Math::abs).sum();
  }

  private static double number(Object cell) {
    return cell == null ? 0 : ((Number) cell).doubleValue();
  }

  @Test
  @Tag("slow")
  void noPersonMovesAnAnswerByMoreThanItsNoiseAllowsFor() throws SQLException {
    double[] reached = new double[SOURCES.size()];
    Map<List<Object>, Noise> noises = new HashMap<>();
    try (DuckDb oracle = new DuckDb()) {
      for (int seed = 0; seed < Integer.getInteger("sql.times", 1) * 3; seed++) {
        Random random = new Random(seed * 7919L);
        List<SampleTable> whole = TABLES.stream().map(table -> sample(table, random)).toList();
        oracle.load(whole);
        List<Map<Object, List<Object>>> before = answers(oracle);
        for (int at = 0; at < TABLES.size(); at++) {
          SampleTable full = whole.get(at);
          for (Object person : full.rows().stream().map(row -> row.get(0)).distinct().toList()) {
            List<List<Object>> rest =
                full.rows().stream().filter(row -> !row.get(0).equals(person)).toList();
            oracle.load(List.of(new SampleTable(full.shape(), rest, false)));
            List<Map<Object, List<Object>>> after = answers(oracle);
            for (int source = 0; source < SOURCES.size(); source++) {
              reached[source] =
                  Math.max(reached[source], loss(source, TABLES.get(at), before, after, noises));
            }
          }
          oracle.load(List.of(full));
        }
      }
    }

    for (int source = 0; source < SOURCES.size(); source++) {
      String line = SOURCES.get(source);
      assertThat(reached[source])
          .as(line)
          .isBetween(Double.parseDouble(line.substring(line.indexOf('|') + 1)), 1.0);
    }
    assertThat(noises.values()).anyMatch(noise -> noise.cap().isPresent());
  }

  /** The largest share of a sensitivity that one person's leaving takes. */
  private static double loss(
      int source,
      Table left,
      List<Map<Object, List<Object>>> before,
      List<Map<Object, List<Object>>> after,
      Map<List<Object>, Noise> noises) {
    double loss = 0;
    for (String aggregate : AGGREGATES) {
      for (Optional<Table> hidden : List.of(Optional.of(left), Optional.<Table>empty())) {
        Noise noise =
            noises.computeIfAbsent(
                List.of(source, aggregate, hidden),
                unused -> noise(SOURCES.get(source), aggregate, hidden));
        int answer =
            2 * source + (noise.cap().isPresent() && !aggregate.contains("DISTINCT") ? 1 : 0);
        loss =
            Math.max(
                loss,
                distance(before.get(answer), after.get(answer), AGGREGATES.indexOf(aggregate))
                    / noise.laws().get(0).sensitivity().doubleValue());
      }
    }
    return loss;
  }
}
