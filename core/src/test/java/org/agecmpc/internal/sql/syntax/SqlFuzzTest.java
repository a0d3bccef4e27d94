package org.agecmpc.internal.sql.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.agecmpc.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damaged and outsized queries. {@code -Dsql.texts=N} tries more of them. */
class SqlFuzzTest {
  private static final List<String> SEEDS =
      List.of(
          "with t as ( select id , sum ( x ) s from a group by id ) select g , count ( * ) filter ( where s > 1.5 ) as n from t left outer join b using ( id ) group by 1 having n > 0 order by g desc nulls first limit 3 offset 1 ;",
          "select case when a . x between - 1 and 2 then 'u' else null end , percentile_cont ( 0.5 ) within group ( order by x ) from a , \"b\" c where not exists ( select * from d where d . id = a . id ) or y not in ( 1 , 2 )",
          "select count ( distinct id ) , extract ( year from d ) from ( select * from a union all select b . * from b inner join c on p = q ) u where d < date '2020-01-01' + interval '3' month and t not like 'a%' and ( x + 1 ) * 2 / 3 is not null");
  private static final List<String> PIECES =
      List.of(
          (String.join(" ", SEEDS)
                  + " ' \" /* */ -- \n \\ 1e 1e99 . .. :: cast [ ? é \uD83D true ilike over <> >=")
              .split(" "));

  @Test
  void aDamagedQueryIsRefusedWithItsPlaceOrReadWhole() {
    int texts = Integer.getInteger("sql.texts", 1500);
    int read = 0;
    for (int seed = 0; seed < texts; seed++) {
      String sql = damaged(new Random(seed * 0x9e3779b97f4a7c15L));
      SqlText text;
      try {
        text = SqlText.parse(sql);
      } catch (BadInputException e) {
        assertThat(e).as(sql).hasMessageMatching("(?s)line \\d+, column \\d+: .+");
        continue;
      }
      read++;
      SqlText again = SqlText.parse(text.canonical());
      assertThat(again).as(sql).isEqualTo(text);
      assertThat(withoutPlaces(again)).as(sql).isEqualTo(withoutPlaces(text));
    }
    assertThat(read).isBetween(texts / 100, texts / 2);
  }

  private static String damaged(Random random) {
    List<String> words =
        new ArrayList<>(List.of(SEEDS.get(random.nextInt(SEEDS.size())).split(" ")));
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(words.size());
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      switch (random.nextInt(5)) {
        case 0 -> words.subList(at, Math.min(words.size(), at + 1 + random.nextInt(4))).clear();
        case 1 -> words.add(at, piece);
        case 2 -> words.set(at, piece);
        case 3 -> words.set(at, words.get(at) + piece);
        default -> {
          words.add(Math.min(words.size(), at + 1 + random.nextInt(6)), ")");
          words.add(at, "(");
        }
      }
    }
    return String.join(" ", words);
  }

  private static String withoutPlaces(SqlText text) {
    return text.select().toString().replaceAll("Place\\[.*?]", "");
  }

  /** A parser that backtracks would never end on these. */
  @ParameterizedTest
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      (| )
      (a + | * b)
      (a and | or b)
      f(| )
      f(a, | < b)
      sum(| ) filter (where a)
      sum(a) filter (where | )
      a in (| , b)
      a between b and (| )
      case when a then | end
      case when | > a then b end
      case a when b then c else | end
      exists (select * from t where | )
      exists (select * from t join u on | )
      """)
  void nestingIsReadUpToItsLimitAndDamageDeepInsideIsFound(String before, String after) {
    for (String inner : List.of("x", "x +", "x y z")) {
      for (int depth : new int[] {Grammar.MOST_NESTING - 2, Grammar.MOST_NESTING + 1}) {
        String sql =
            "select "
                + (before + " ").repeat(depth)
                + inner
                + (" " + after).repeat(depth)
                + " from t";
        if (inner.equals("x") && depth < Grammar.MOST_NESTING) {
          assertThat(SqlText.parse(sql).tables()).contains("t");
        } else {
          assertThatThrownBy(() -> SqlText.parse(sql))
              .isInstanceOf(BadInputException.class)
              .hasMessageContaining(depth < Grammar.MOST_NESTING ? "cannot stand" : "may nest");
        }
      }
    }
  }

  @ParameterizedTest
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      select a|+ a|from t|1900|operators deep
      select a|* a|from t|1900|operators deep
      select a|= a|from t|1900|column
      select a|is null|from t|1900|column
      select a|between a and a|from t|900|column
      select a|in (a)|from t|900|column
      select a|. a|from t|1900|column
      select a|or a|from t|1900|
      select a|and not a|from t|1300|
      select a|, (a)|from t|900|
      select a in (a|, a|) from t|1900|
      select|not|a from t|3900|may nest
      select a from t|join t|on a|1900|column
      select a from t|join t on a|where a|900|
      select a from t|union all select a from t|limit 1|600|
      select a|, a|from t|2100|4000 words
      select a|/* a comment */|from t|9000|50000 characters
      """)
  void aLongQueryIsReadOrRefusedWithoutExhaustingTheStack(
      String start, String repeated, String end, int times, String refusal) {
    String sql = start + " " + (repeated + " ").repeat(times) + end;
    if (refusal == null) {
      assertThat(SqlText.parse(sql).tables()).containsExactly("t");
    } else {
      assertThatThrownBy(() -> SqlText.parse(sql))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(refusal);
    }
  }
}
