package org.agecmpc.internal.net.oracle;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.Options;
import org.agecmpc.internal.net.Study;
import org.agecmpc.net.Datasets;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Six queries of TPC-H against DuckDB, with each table at its own owner. The rows are few, so their
 * values crowd around the queries' constants.
 */
class TpchTest {
  /** A column's line in a data set's file, and its value in the row i for DuckDB. */
  private record Column(String name, String declared, String value) {}

  private static final int ORDERS = 60;
  private static final int PARTS = 40;
  private static final int LINES = 600;
  private static final List<String> QUERIES =
      List.of(
          """
          select l_returnflag, l_linestatus, sum(l_quantity) as sum_qty,
            sum(l_extendedprice) as sum_base_price,
            sum(l_extendedprice * (1 - l_discount)) as sum_disc_price,
            sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)) as sum_charge,
            avg(l_quantity) as avg_qty, avg(l_extendedprice) as avg_price,
            avg(l_discount) as avg_disc, count(*) as count_order
          from lineitem
          where l_shipdate <= date '1998-12-01' - interval '90' day
          group by l_returnflag, l_linestatus
          order by l_returnflag, l_linestatus;
          """,
          """
          select o_orderpriority, count(*) as order_count
          from orders
          where o_orderdate >= date '1993-07-01'
            and o_orderdate < date '1993-07-01' + interval '3' month
            and exists (
              select * from lineitem where l_orderkey = o_orderkey and l_commitdate < l_receiptdate)
          group by o_orderpriority
          order by o_orderpriority;
          """,
          """
          select sum(l_extendedprice * l_discount) as revenue
          from lineitem
          where l_shipdate >= date '1994-01-01'
            and l_shipdate < date '1994-01-01' + interval '1' year
            and l_discount between .06 - 0.01 and .06 + 0.01
            and l_quantity < 24;
          """,
          """
          select l_shipmode,
            sum(case when o_orderpriority = '1-URGENT' or o_orderpriority = '2-HIGH'
              then 1 else 0 end) as high_line_count,
            sum(case when o_orderpriority <> '1-URGENT' and o_orderpriority <> '2-HIGH'
              then 1 else 0 end) as low_line_count
          from orders, lineitem
          where o_orderkey = l_orderkey and l_shipmode in ('MAIL', 'SHIP')
            and l_commitdate < l_receiptdate and l_shipdate < l_commitdate
            and l_receiptdate >= date '1994-01-01'
            and l_receiptdate < date '1994-01-01' + interval '1' year
          group by l_shipmode
          order by l_shipmode;
          """,
          """
          select 100.00 * sum(case when p_type like 'PROMO%'
              then l_extendedprice * (1 - l_discount) else 0 end)
            / sum(l_extendedprice * (1 - l_discount)) as promo_revenue
          from lineitem, part
          where l_partkey = p_partkey and l_shipdate >= date '1995-09-01'
            and l_shipdate < date '1995-09-01' + interval '1' month;
          """,
          """
          select sum(l_extendedprice * (1 - l_discount)) as revenue
          from lineitem, part
          where (p_partkey = l_partkey and p_brand = 'Brand#12'
              and p_container in ('SM CASE', 'SM BOX', 'SM PACK', 'SM PKG')
              and l_quantity >= 1 and l_quantity <= 1 + 10 and p_size between 1 and 5
              and l_shipmode in ('AIR', 'AIR REG') and l_shipinstruct = 'DELIVER IN PERSON')
            or (p_partkey = l_partkey and p_brand = 'Brand#23'
              and p_container in ('MED BAG', 'MED BOX', 'MED PKG', 'MED PACK')
              and l_quantity >= 10 and l_quantity <= 10 + 10 and p_size between 1 and 10
              and l_shipmode in ('AIR', 'AIR REG') and l_shipinstruct = 'DELIVER IN PERSON')
            or (p_partkey = l_partkey and p_brand = 'Brand#34'
              and p_container in ('LG CASE', 'LG BOX', 'LG PACK', 'LG PKG')
              and l_quantity >= 20 and l_quantity <= 20 + 10 and p_size between 1 and 15
              and l_shipmode in ('AIR', 'AIR REG') and l_shipinstruct = 'DELIVER IN PERSON');
          """);

  @Test
  @Tag("slow")
  void theQueries1And4And6And12And14And19EqualDuckDb(@TempDir Path directory)
      throws IOException, SQLException {
    try (DuckDb oracle = new DuckDb();
        Study study = new Study(directory, 3)) {
      publish(
          oracle,
          study,
          "a",
          "lineitem",
          LINES,
          key("l_orderkey", drawn("l_orderkey", ORDERS - 10)),
          key("l_partkey", drawn("l_partkey", PARTS + 2)),
          number("l_quantity", 32, 0),
          number("l_extendedprice", 10_000_000, 2),
          number("l_discount", 11, 2),
          number("l_tax", 9, 2),
          level("l_returnflag", "A", "N", "R"),
          level("l_linestatus", "F", "O"),
          date("l_shipdate", "1994-01-01", "1995-01-01", "1995-09-01", "1995-10-01", "1998-09-02"),
          date("l_commitdate", "1994-01-01", "1994-06-01", "1995-01-01"),
          date("l_receiptdate", "1994-01-01", "1994-09-01", "1995-01-01"),
          level("l_shipinstruct", "COLLECT COD", "DELIVER IN PERSON"),
          level("l_shipmode", "AIR", "AIR REG", "MAIL", "SHIP"));
      publish(
          oracle,
          study,
          "b",
          "orders",
          ORDERS,
          key("o_orderkey", "i"),
          date("o_orderdate", "1993-07-01", "1993-10-01"),
          level("o_orderpriority", "1-URGENT", "2-HIGH", "3-MEDIUM", "5-LOW"));
      publish(
          oracle,
          study,
          "c",
          "part",
          PARTS,
          key("p_partkey", "i"),
          level("p_brand", "Brand#12", "Brand#23", "Brand#34"),
          level("p_type", "LARGE PLATED TIN", "PROMO BRUSHED STEEL", "PROMO PLATED TIN"),
          number("p_size", 12, 0),
          level("p_container", "LG BOX", "MED BAG", "SM CASE"));
      Datasets analyst = study.bed.party("master").datasets();
      for (String sql : QUERIES) {
        List<List<Object>> expected = oracle.rows(sql).orElseThrow();
        assertThat(expected).as(sql).isNotEmpty().allMatch(row -> !row.contains(null));
        assertThat(analyst.query(sql, Options.defaults().withMinCount(1)).rows())
            .as(sql)
            .matches(rows -> DuckDb.agree(expected, List.copyOf(rows), true), expected.toString());
      }
    }
  }

  private static void publish(
      DuckDb oracle, Study study, String owner, String table, int rows, Column... columns)
      throws SQLException {
    StringBuilder keys = new StringBuilder();
    StringBuilder declared = new StringBuilder("[columns]\n");
    for (Column column : columns) {
      declared.append("%s = { type = %s }\n".formatted(column.name, column.declared));
      if (column.declared.equals("'key'")) {
        keys.append(
            "[[keys]]\ncolumns = ['%s']\nrows-per-value = %s\n"
                .formatted(column.name, column.value.equals("i") ? 1 : rows));
      }
    }
    oracle.execute(
        Stream.of(columns)
            .map(column -> column.value + " AS " + column.name)
            .collect(
                joining(
                    ", ",
                    "CREATE TABLE " + table + " AS SELECT ",
                    " FROM range(" + rows + ") AS numbers(i)")));
    study.publish(
        owner,
        Study.file(
            table,
            owner,
            "",
            keys.append(declared).toString(),
            "allow = ['tables']; min-count = 1; with = ['lineitem', 'orders', 'part']"),
        oracle.rows("FROM " + table).orElseThrow().stream()
            .map(List::toArray)
            .toArray(Object[][]::new),
        false);
  }

  /** A number below a bound that follows from the row and a name. */
  private static String drawn(String name, int bound) {
    return "(md5_number('%s' || i) %% %s)::INTEGER".formatted(name, bound);
  }

  private static String oneOf(String name, String... texts) {
    return "%s[1 + %s]".formatted(list(texts), drawn(name, texts.length));
  }

  private static String list(String... texts) {
    return Stream.of(texts).collect(joining("', '", "['", "']"));
  }

  private static Column key(String name, String value) {
    return new Column(name, "'key'", value);
  }

  private static Column number(String name, int units, int decimals) {
    return new Column(
        name,
        "'number', decimals = %s, bound = %s".formatted(decimals, units),
        drawn(name, units) + " * " + BigDecimal.valueOf(1, decimals));
  }

  private static Column level(String name, String... levels) {
    return new Column(name, "'level', levels = " + list(levels), oneOf(name, levels));
  }

  /** One of some days, or the day before or after it. */
  private static Column date(String name, String... days) {
    return new Column(
        name, "'date'", oneOf(name, days) + "::DATE - 1 + " + drawn("near " + name, 3));
  }
}
