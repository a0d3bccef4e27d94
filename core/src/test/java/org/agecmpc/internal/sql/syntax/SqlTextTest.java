package org.agecmpc.internal.sql.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.agecmpc.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      textBlock =
          """
      a - b - c * d / e => -(-(a, b), /(*(c, d), e))
      -a * -(-b) + +c => +(*(negate(a), negate(negate(b))), c)
      a or not b = 1 and c or d => or(a, and(not(=(b, NUMBER 1)), c), d)
      not a in (1, 2) and b => and(not(in(a, NUMBER 1, NUMBER 2)), b)
      not not a is not null or b => or(not(not(not(is null(a)))), b)
      a not in (b) or c + d in (e) and f => or(not(in(a, b)), and(in(+(c, d), e), f))
      a not between b - c and d + e and f => and(not(between(a, -(b, c), +(d, e))), f)
      a not like 'it''s%' or a ILIKE '\\' => or(not(like(a, TEXT it's%)), ilike(a, TEXT \\))
      (a < b) = (c != d) => =(<(a, b), <>(c, d))
      (a == b) is not true and c is false => and(not(is true(=(a, b))), is false(c))
      (a + b) * c >= (d) => >=(*(+(a, b), c), d)
      year + key + value + date + t.end + "a ""b" => +(+(+(+(+(year, key), value), date), t.end), a "b)
      f(1.50, .5, 1e3, 25E-1, null, TRUE) => f(NUMBER 1.50, NUMBER 0.5, NUMBER 1000, NUMBER 2.5, NULL, BOOLEAN true)
      date '1998-12-01' - interval '90' day (3) => -(DATE 1998-12-01, DAYS 90)
      f(INTERVAL 3 MONTH, INTERVAL '1 year', interval '-2' weeks) => f(MONTHS 3, MONTHS 12, DAYS -14)
      cast('2020-02-29' as date) < '2021-01-01'::DATE => <(DATE 2020-02-29, DATE 2021-01-01)
      EXTRACT(Year from a + b) - year(c) => -(year(+(a, b)), year(c))
      f((a)) + g((a), (b)) + sum((a + b)) filter (where (c)) => +(+(f(a), g(a, b)), sum[+(a, b)] where c)
      date_diff('day', a, b) => date_diff(TEXT day, a, b)
      coalesce(a < b, not c, d is null) => coalesce(<(a, b), not(c), is null(d))
      case when a < b or c then d > e else f end + g => +(case(or(<(a, b), c), >(d, e), f), g)
      case a + b when c then d when e then f end => case of(+(a, b), c, d, e, f)
      COUNT(*) / count(distinct a) => /(count[], count distinct[a])
      count(*) filter (where a and b) => count[] where and(a, b)
      count(distinct (a)) filter (where b) > c => >(count distinct[a] where b, c)
      sum((a + b) * c) filter (where d) => sum[*(+(a, b), c)] where d
      quantile_cont(a, 0.1) filter (where b) => quantile_cont[a, NUMBER 0.1] where b
      percentile_cont(0.1) within group (order by a + b asc) => percentile_cont[+(a, b), NUMBER 0.1]
      percentile_cont(0.1) within group (order by a desc) filter (where b) => percentile_cont[a, NUMBER 0.9] where b
      not exists (select * from u) and exists (select 1 from u) => and(not(exists), exists)
      """)
  void anExpressionIsGroupedAsSqlGroupsIt(String sql, String tree) {
    SqlText text = SqlText.parse("select " + sql + " from t where " + sql);
    for (SqlText read : List.of(text, SqlText.parse(text.canonical()))) {
      Select.Block block = read.select().blocks().get(0);
      assertThat(show(((Select.Item.Column) block.items().get(0)).term())).isEqualTo(tree);
      assertThat(block.where().map(SqlTextTest::show)).contains(tree);
    }
  }

  @Test
  void everyClauseIsKept() {
    SqlText text =
        SqlText.parse(
            """
            WITH a AS (SELECT DISTINCT id FROM A), b AS (SELECT * FROM a) -- two names
            SELECT x.*, y.v, sum( -v ) , 1 one, 2 AS "end"
            FROM b x LEFT OUTER JOIN "My Table" AS y USING (id, k)
              INNER JOIN (SELECT * FROM c) ON p = q, d /* last */
            WHERE EXISTS (SELECT 1 FROM e) GROUP BY 1, (v) HAVING h
            UNION ALL (SELECT * FROM f) UNION ALL SELECT * FROM g
            ORDER BY v DESC NULLS FIRST, 2 LIMIT 5 OFFSET 7;
            """);
    Select select = text.select();
    Select.Block block = select.blocks().get(0);
    assertThat(text.tables()).containsExactly("a", "my table", "c", "d", "f", "g", "e");
    assertThat(select.with().get(0).query().blocks().get(0).distinct()).isTrue();
    assertThat(select.blocks()).hasSize(3);
    assertThat(block.items().get(0)).isEqualTo(new Select.Item.Star(new Place(2, 8), "x"));
    assertThat(block.items().subList(1, 5))
        .map(item -> ((Select.Item.Column) item).name())
        .containsExactly("v", "sum(-v)", "one", "end");
    assertThat(block.from()).map(Select.From::alias).containsExactly("x", "y", "", "d");
    assertThat(block.from().get(1))
        .isEqualTo(
            new Select.From(
                new Place(3, 26),
                "My Table",
                Optional.empty(),
                "y",
                true,
                Optional.empty(),
                List.of("id", "k")));
    assertThat(block.from().get(2).on().map(SqlTextTest::show)).contains("=(p, q)");
    assertThat(block.groupBy()).map(SqlTextTest::show).containsExactly("NUMBER 1", "v");
    assertThat(block.having().map(SqlTextTest::show)).contains("h");
    assertThat(select.order())
        .map(order -> show(order.term()) + " " + order.descending() + " " + order.nullsFirst())
        .containsExactly("v true true", "NUMBER 2 false false");
    assertThat(select.limit()).isEqualTo(OptionalLong.of(5));
    assertThat(select.offset()).isEqualTo(7);
    assertThat(text.canonical()).doesNotContain("\n", "last", ";").contains("x.*, y.v, sum(-v), 1");
    assertThat(SqlText.parse(text.canonical())).isEqualTo(text);
  }

  @Test
  void aSourceIsATableOrAQuery() {
    assertThat(SqlText.source(" visits ").canonical()).isEqualTo("SELECT * FROM visits");
    assertThat(SqlText.source("Claims-2024").tables()).containsExactly("claims-2024");
    assertThat(SqlText.source("order").tables()).containsExactly("order");
    assertThat(SqlText.source("select a from t").tables()).containsExactly("t");
  }

  /** The mark ¦ stands before what is refused. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      textBlock =
          """
      select * from a ¦right join b using (id) => LEFT JOIN
      select * from a ¦full join b using (id) => UNION ALL
      select * from a ¦cross join b => ON a.id
      select * from a ¦natural join b => ON a.id
      select * from a ¦anti join b using (id) => NOT EXISTS
      select * from a ¦outer join b using (id) => cannot stand
      select * from a ¦join b => needs its keys
      select * from a, b join c ¦using (id) => ON a.id
      select * from ¦(a join b using (id)) => without brackets
      select * from ¦s.a => no schema
      select * from ¦'a.csv' => table's name
      select * from a t¦(x, y) => with AS
      with t¦(x) as (select * from a) select * from t => with AS
      select * from a ¦union select * from b => UNION ALL
      select * from a ¦except select * from b => NOT EXISTS
      select * from a ¦limit 1 union all select * from b => cannot stand
      select sum(x) ¦over () from a => GROUP BY
      select * from a ¦qualify x => GROUP BY
      select * from a where x not ¦in (select x from b) => NOT EXISTS
      select * from a where x > ¦(select avg(x) from a) => run it first
      select * from a where x like 'a' ¦escape '!' => IN (
      select ¦cast(x as int) from a => DATE '
      select x¦::int from a => DATE '
      select ¦top 5 x from a => LIMIT
      select * from a limit ¦1, 2 => OFFSET
      select ¦datediff(day, a, b) from t => b - a for days
      select ¦left(code, 3) from t => LIKE
      select * from a limit ¦1.5 => whole number
      select * from a; ¦drop table a => one statement
      ¦delete from a => starts with SELECT
      select ¦/*+ fast */ * from a => hints
      select ¦/* /* */ 1 */ * from a => inside a comment
      select x ¦// 2 from a => Divide with /
      select ¦1_000 from a => digits
      select ¦1e999 from a => 38 digits
      select ¦timestamp '2020-01-01' from a => DATE '
      select date ¦'2021-02-29' from a => no day
      select d + ¦interval (x) days from a => whole number
      select d + ¦interval '1' hour from a => DAY, WEEK
      select d + ¦interval '1 year 2 days' from a => one of
      select x ¦isnull from a => IS NULL
      select x is ¦distinct from y from a => IS NULL
      select x = ¦not y from a => brackets
      select ¦(x, y) = (1, 2) from a => one by one
      select ¦"not"(x) from a => no function
      select ¦negate(x) from a => no function
      select ¦abs(distinct x) from a => aggregates
      select ¦sum(*) from a => count(*)
      select ¦count(a.*) from a => count(*)
      select ¦sum(x order by y) from a => no order
      select ¦percentile_cont(x, 0.5) from a => WITHIN GROUP
      select x from a group by ¦all => list the columns
      select x from a group by x ¦with rollup => cannot stand
      select ¦'open from a => never closed
      select x from a where¦ => ends too early
      ¦select 1 => FROM
      """)
  void whatIsNotSupportedIsRefusedAtItsPlaceWithAdvice(String marked, String advice) {
    assertThatThrownBy(() -> SqlText.parse("-- first\r\n" + marked.replace("¦", "")))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("line 2, column %s: ", marked.indexOf('¦') + 1)
        .hasMessageContaining(advice);
  }

  static String show(Term term) {
    String operands = term.operands().stream().map(SqlTextTest::show).collect(joining(", "));
    if (term instanceof Term.Literal literal) {
      return (literal.kind() + " " + literal.text()).strip();
    } else if (term instanceof Term.Call call) {
      return call.function() + "(" + operands + ")";
    } else if (term instanceof Term.Aggregate call) {
      return call.function()
          + (call.distinct() ? " distinct" : "")
          + call.arguments().stream().map(SqlTextTest::show).toList()
          + call.filter().map(filter -> " where " + show(filter)).orElse("");
    }
    return term instanceof Term.Exists ? "exists" : term.toString();
  }
}
