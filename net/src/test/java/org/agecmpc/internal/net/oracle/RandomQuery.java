package org.agecmpc.internal.net.oracle;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.net.oracle.RandomTerms.Sort;
import org.agecmpc.internal.net.oracle.RandomTerms.Value;

/** A random query over the {@link SampleTable}s, from all of the SQL that is supported. */
final class RandomQuery {
  private static final List<Sort> GROUPABLE = List.of(Sort.LEVEL, Sort.TEXT, Sort.BOOLEAN);

  /** A key's column, and the stored key whose values it has. */
  private record Key(String sql, String domain, boolean unique) {}

  /** A table or a subquery; or else the text from FROM on, with the names that it brings. */
  private record Rows(String sql, List<Value> values, List<Key> keys) {}

  private final Random random;
  private final List<String> with = new ArrayList<>();
  private final String text;
  private int names;

  RandomQuery(Random random) {
    this.random = random;
    String select = outermost();
    this.text = (with.isEmpty() ? "" : "WITH " + String.join(", ", with) + " ") + select;
  }

  String sql() {
    return text.replaceAll("\\{.*?}", "");
  }

  String forDuckDb() {
    return text.replaceAll("[{}]", "");
  }

  /** Whether the order of its rows is settled. */
  boolean isOrdered() {
    return text.contains(" ORDER BY c");
  }

  /** Whether a minimum count can only hide its rows and cells, and not move or refuse them. */
  boolean survivesAMinimum() {
    return !text.matches(".*( LIMIT |(min|max)\\(|percentile_cont\\([01]\\)|\\}, [01]\\)).*");
  }

  private boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private RandomTerms terms(List<Value> values) {
    return new RandomTerms(random, values);
  }

  private String outermost() {
    Rows rows = filtered(joined(random.nextInt(3)), 1);
    RandomTerms terms = terms(rows.values);
    List<String> by =
        Stream.generate(() -> terms.of(any(GROUPABLE), random.nextInt(2)))
            .limit(any(List.of(0, 0, 1, 1, 2)))
            .toList();
    List<String> items = new ArrayList<>(by);
    if (!by.isEmpty() && oneIn(15)) {
      return "SELECT DISTINCT " + String.join(", ", by) + " " + rows.sql;
    }
    items.add(oneIn(2) ? "count(*)" : "sum(" + terms.number(1) + ")" + filter(terms));
    for (int more = random.nextInt(4); more > 0; more--) {
      items.add(aggregate(rows));
    }
    String sql =
        IntStream.range(0, items.size())
            .mapToObj(at -> items.get(at) + " AS c" + at)
            .collect(joining(", ", "SELECT ", " " + rows.sql));
    if (!by.isEmpty()) {
      sql +=
          IntStream.range(0, by.size())
              .mapToObj(
                  at ->
                      terms.pick(
                          "c" + at,
                          "" + (at + 1),
                          by.get(at).matches("'.*") ? "c" + at : by.get(at)))
              .collect(joining(", ", " GROUP BY ", ""));
    }
    if (oneIn(5)) {
      sql +=
          " HAVING "
              + terms.pick(
                  "count(*) > 1",
                  "c" + by.size() + " <= 2",
                  "sum(" + terms.number(1) + ") >= 0 OR count(*) = 1");
    }
    if (oneIn(3)) {
      sql +=
          IntStream.rangeClosed(0, by.size())
                  .mapToObj(
                      at ->
                          "c"
                              + (by.size() - at)
                              + terms.pick(
                                  "",
                                  " DESC",
                                  " ASC NULLS FIRST",
                                  " DESC NULLS FIRST",
                                  " NULLS LAST"))
                  .collect(joining(", ", " ORDER BY ", ""))
              + terms.pick("", "", " LIMIT 2", " LIMIT 3 OFFSET 1");
    }
    return sql;
  }

  private String filter(RandomTerms terms) {
    return oneIn(5) ? " FILTER (WHERE " + terms.condition(1) + ")" : "";
  }

  private String aggregate(Rows rows) {
    RandomTerms terms = terms(rows.values);
    String number = oneIn(4) ? terms.of(Sort.MEAN, 1) : terms.number(2);
    String real = "(" + number + "){::DOUBLE}";
    String fraction = terms.pick("0", "0.1", "0.25", "0.333", "0.9", "1");
    return switch (random.nextInt(9)) {
          case 0 -> "count(" + terms.of(any(List.of(Sort.values())), 1) + ")";
          case 1 ->
              rows.keys.isEmpty()
                  ? "count(*)"
                  : terms.pick("count(DISTINCT ", "count(DISTINCT ", "count(")
                      + any(rows.keys).sql
                      + ")";
          case 2 -> "sum(" + terms.pick(number, number + " / 4", terms.condition(1)) + ")";
          case 3 -> "avg(" + number + ")";
          case 4 -> terms.pick("stddev", "stddev_pop", "var_samp", "var_pop") + "(" + number + ")";
          case 5 ->
              terms.pick("min(", "max(")
                  + terms.of(any(List.of(Sort.NUMBER, Sort.DATE, Sort.BOOLEAN)), 1)
                  + ")";
          case 6 ->
              terms.pick("median(" + real + ")", "quantile_cont(" + real + ", " + fraction + ")");
          case 7 ->
              "percentile_cont(%s) WITHIN GROUP (ORDER BY %s%s)"
                  .formatted(fraction, real, fraction.equals("0") ? "" : terms.pick("", " DESC"));
          default ->
              "100.0 * sum(%s) / %s"
                  .formatted(number, terms.pick("count(*)", "sum(" + terms.number(0) + ")"));
        }
        + filter(terms);
  }

  /** FROM with its joins, and the start of a WHERE. */
  private Rows joined(int depth) {
    Rows rows = aliased(table(depth));
    String from = "FROM " + rows.sql;
    String where = " WHERE TRUE";
    for (int joins = any(List.of(0, 0, 0, 1, 1, 1, 2)); joins > 0; joins--) {
      Rows next = aliased(table(depth - 1));
      Key own = any(rows.keys);
      Key theirs = any(next.keys);
      for (int tries = 0;
          tries < 5 && !(own.domain.equals(theirs.domain) && (own.unique || theirs.unique));
          tries++) {
        own = any(rows.keys);
        theirs = any(next.keys);
      }
      if (!own.domain.equals(theirs.domain) || !(own.unique || theirs.unique)) {
        continue;
      }
      List<Value> values = Stream.concat(rows.values.stream(), next.values.stream()).toList();
      String match = oneIn(2) ? own.sql + " = " + theirs.sql : theirs.sql + " = " + own.sql;
      String kind = any(List.of(" JOIN ", " LEFT JOIN "));
      if (joins == 1 && oneIn(5)) {
        from += ", " + next.sql;
        where += " AND " + match;
      } else if (names(rows.keys, name(own)) == 1 && name(own).equals(name(theirs)) && oneIn(3)) {
        from += kind + next.sql + " USING (" + name(own) + ")";
      } else {
        from +=
            kind
                + next.sql
                + " ON "
                + match
                + (oneIn(3) ? " AND (" + terms(values).condition(1) + ")" : "");
      }
      rows =
          new Rows(
              "",
              values,
              Stream.concat(beside(rows.keys, theirs), beside(next.keys, own)).toList());
    }
    return new Rows(from + where, rows.values, rows.keys);
  }

  private static String name(Key key) {
    return key.sql.substring(key.sql.indexOf('.') + 1);
  }

  private static long names(List<Key> keys, String name) {
    return keys.stream().filter(key -> name(key).equals(name)).count();
  }

  private static Stream<Key> beside(List<Key> keys, Key partner) {
    return keys.stream().map(key -> new Key(key.sql, key.domain, key.unique && partner.unique));
  }

  private Rows filtered(Rows rows, int depth) {
    String sql = rows.sql + (oneIn(2) ? " AND (" + terms(rows.values).condition(2) + ")" : "");
    if (oneIn(12)) {
      sql += " AND " + any(rows.keys).sql + any(List.of(" IS NULL", " IS NOT NULL"));
    }
    if (depth > 0 && oneIn(4)) {
      sql +=
          any(List.of(" AND ", " AND NOT ", " AND (" + terms(rows.values).condition(0) + " OR "))
              + exists(rows);
      sql +=
          sql.chars().filter(c -> c == '(').count() > sql.chars().filter(c -> c == ')').count()
              ? ")"
              : "";
    }
    return new Rows(
        sql.replaceFirst(" WHERE TRUE$", "").replace(" WHERE TRUE AND", " WHERE"),
        rows.values,
        rows.keys);
  }

  private String exists(Rows outer) {
    Rows inner = oneIn(4) ? joined(0) : null;
    if (inner == null) {
      Rows table = aliased(table(random.nextInt(2)));
      inner = new Rows("FROM " + table.sql + " WHERE TRUE", table.values, table.keys);
    }
    Key theirs = any(inner.keys);
    List<Key> own = outer.keys.stream().filter(key -> key.domain.equals(theirs.domain)).toList();
    List<Value> seen =
        oneIn(2)
            ? inner.values
            : Stream.concat(outer.values.stream(), inner.values.stream()).toList();
    return own.isEmpty()
        ? exists(outer)
        : "EXISTS (SELECT %s %s AND %s = %s%s)"
            .formatted(
                any(List.of("*", "1")),
                inner.sql,
                theirs.sql,
                any(own).sql,
                oneIn(3) ? "" : " AND (" + terms(seen).condition(1) + ")");
  }

  private Rows aliased(Rows table) {
    String alias = "t" + names++;
    return new Rows(
        table.sql + " " + alias,
        table.values.stream()
            .map(value -> new Value(alias + "." + value.sql(), value.type()))
            .toList(),
        table.keys.stream()
            .map(key -> new Key(alias + "." + key.sql, key.domain, key.unique))
            .toList());
  }

  private Rows table(int depth) {
    if (depth <= 0 || oneIn(4)) {
      SampleTable.Shape shape = SampleTable.SHAPES.get(any(List.of(0, 0, 1, 2, 2, 2, 3, 4)));
      List<Sort> types =
          List.of(Sort.NUMBER, Sort.NUMBER, Sort.DATE, Sort.TEXT, Sort.BOOLEAN, Sort.LEVEL);
      return new Rows(
          shape.name(),
          IntStream.range(0, shape.columns().size())
              .mapToObj(at -> new Value(shape.columns().get(at).name(), types.get(at)))
              .toList(),
          shape.keys().stream()
              .map(key -> new Key(key, key, shape.unique() && key.equals(shape.keys().get(0))))
              .toList());
    }
    Rows query = oneIn(2) ? perKey(filtered(joined(depth - 1), depth - 1)) : selected(depth - 1);
    String sql = "(" + query.sql + ")";
    if (oneIn(3)) {
      with.add("w" + names + " AS " + sql);
      sql = "w" + names++;
    }
    return new Rows(sql, query.values, query.keys);
  }

  /** A projection, or a union of some. */
  private Rows selected(int depth) {
    List<Sort> types =
        Stream.generate(
                () ->
                    any(
                        List.of(
                            Sort.NUMBER,
                            Sort.NUMBER,
                            Sort.LEVEL,
                            Sort.DATE,
                            Sort.TEXT,
                            Sort.BOOLEAN)))
            .limit(3)
            .toList();
    Rows first = filtered(joined(depth), depth);
    List<Key> keys = new ArrayList<>(first.keys.stream().filter(key -> oneIn(2)).limit(2).toList());
    if (keys.isEmpty()) {
      keys.add(any(first.keys));
    }
    List<String> blocks = new ArrayList<>(List.of(block(first, keys, types)));
    for (int more = random.nextInt(3); more > 0; more--) {
      Rows next = filtered(joined(depth - 1), 0);
      List<Key> own =
          keys.stream()
              .flatMap(
                  key ->
                      next.keys.stream().filter(other -> other.domain.equals(key.domain)).limit(1))
              .toList();
      if (own.size() == keys.size()) {
        blocks.add(block(next, own, types));
        keys.replaceAll(
            key -> new Key(key.sql, key.domain, key.unique && own.get(keys.indexOf(key)).unique));
      }
    }
    return new Rows(
        String.join(" UNION ALL ", blocks),
        IntStream.range(0, types.size())
            .mapToObj(at -> new Value("v" + at, types.get(at)))
            .toList(),
        IntStream.range(0, keys.size())
            .mapToObj(at -> new Key("k" + at, keys.get(at).domain, keys.get(at).unique))
            .toList());
  }

  private String block(Rows rows, List<Key> keys, List<Sort> types) {
    return Stream.concat(
            IntStream.range(0, keys.size()).mapToObj(at -> keys.get(at).sql + " AS k" + at),
            IntStream.range(0, types.size())
                .mapToObj(at -> terms(rows.values).of(types.get(at), 1) + " AS v" + at))
        .collect(joining(", ", "SELECT ", " " + rows.sql));
  }

  /** Totals for each value of a key, and perhaps of a level too. */
  private Rows perKey(Rows rows) {
    RandomTerms terms = terms(rows.values);
    Key key = any(rows.keys);
    List<Value> values = new ArrayList<>();
    boolean split = oneIn(4);
    boolean distinct = oneIn(8);
    if (split) {
      Sort type = any(GROUPABLE);
      values.add(new Value(terms.of(type, 1), type));
    }
    for (int more = distinct ? 0 : 1 + random.nextInt(3); more > 0; more--) {
      Sort extreme = any(List.of(Sort.NUMBER, Sort.DATE, Sort.BOOLEAN));
      Value total =
          switch (random.nextInt(6)) {
            case 0 ->
                new Value(
                    "count("
                        + terms.pick("*", terms.number(1), "DISTINCT " + terms.of(Sort.TEXT, 0))
                        + ")",
                    Sort.NUMBER);
            case 1 -> new Value("avg(" + terms.number(1) + ")", Sort.MEAN);
            case 2, 3 -> new Value("sum(" + terms.number(1) + ")", Sort.NUMBER);
            default -> new Value(terms.pick("min(", "max(") + terms.of(extreme, 1) + ")", extreme);
          };
      values.add(new Value(total.sql() + filter(terms), total.type()));
    }
    String sql =
        IntStream.range(0, values.size())
            .mapToObj(at -> ", " + values.get(at).sql() + " AS v" + at)
            .collect(
                joining(
                    "",
                    (distinct ? "SELECT DISTINCT " : "SELECT ") + key.sql + " AS " + key.domain,
                    " " + rows.sql));
    if (!distinct) {
      sql +=
          " GROUP BY "
              + key.sql
              + (split ? ", 2" : "")
              + (oneIn(4)
                  ? terms.pick(" HAVING count(*) > 1", " HAVING max(" + terms.number(1) + ") > 0")
                  : "");
    }
    return new Rows(
        sql,
        IntStream.range(0, values.size())
            .mapToObj(at -> new Value("v" + at, values.get(at).type()))
            .toList(),
        List.of(new Key(key.domain, key.domain, !split)));
  }
}
