package org.agecmpc.internal.local;

import static org.agecmpc.internal.local.KeyedRows.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Watched;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Trials;
import org.agecmpc.internal.sql.Answer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whole queries, as workers see them. {@code MaskingTest} shows that each message is uniform to z
 * workers. What is left to show is that neither the messages' sizes nor what is opened depends on
 * more than the tables' sizes and which keys are equal.
 */
class SqlViewsTest {
  private static final int ROWS = 16;

  static Stream<String> queries() {
    return Stream.of(
        "select t, count(*), sum(case when x > 3 then x * x end), median(x) from people where x > 0 group by t",
        "select count(*) from people p join visits v using (id) where p.x > 0 and p.x <= v.x",
        "select count(v.x) from people p left join visits v on p.id = v.id and p.x > 0 and v.x > 0",
        "select count(*) from people p where exists (select * from visits v where v.id = p.id and v.x > 0 and v.x >= p.x)",
        "select count(distinct id) from (select * from people where x > 0 union all select * from visits where x > 0)",
        "select sum(m) from (select id, t, max(x) as m from visits where x > 0 group by id, t having count(*) > 0)",
        "select count(distinct p.site) from visits v left join people p on p.id = v.id where v.x > 0");
  }

  /** The last row of each table matches nothing. */
  private static List<KeyedRows> tables(IntFunction<Object[]> cells, int rows) {
    return List.of(table("people", 1, cells, rows), table("visits", 2, cells, rows));
  }

  private static KeyedRows table(String name, int repeats, IntFunction<Object[]> cells, int rows) {
    return new KeyedRows(
        name,
        repeats,
        ROWS,
        IntStream.range(0, rows)
            .mapToObj(
                at ->
                    at == ROWS - 1
                        ? row(100 + repeats, 100 + repeats, 5, "a")
                        : row(1 + at / repeats, 1 + at % 3, cells.apply(at)[0], cells.apply(at)[1]))
            .toList());
  }

  private static Trials<Answer> trials(String sql, List<KeyedRows> tables, int z) {
    return new Trials<>(
        (entropy, tap) ->
            KeyedRows.with(
                sql,
                tables,
                z,
                2,
                local -> {
                  assertThat(local.query().protocol().leakage().toWorkers().keySet())
                      .isSubsetOf(Fact.TAGS);
                  return local.run(watching(tap), entropy).outcome().as(Answer.class);
                }));
  }

  private static Observer watching(Tap tap) {
    return new Observer() {
      @Override
      public boolean residues(Envelope envelope, Field field, Block residues) {
        return tap.residues(envelope, field, residues);
      }

      @Override
      public boolean bytes(Envelope envelope, byte[] bytes) {
        return tap.bytes(envelope, bytes);
      }
    };
  }

  @ParameterizedTest
  @MethodSource("queries")
  void oneWorkerCannotTellWhetherAllRowsPassOrNone(String sql) {
    assertAlike(sql, 1);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("queries")
  void norCanTwoOrThree(String sql) {
    assertAlike(sql, 2);
    assertAlike(sql, 3);
  }

  /** Under the same seeds, all rows pass in one run. In the other none do, and one is padding. */
  private static void assertAlike(String sql, int z) {
    var all = trials(sql, tables(at -> row(5, at % 2 == 0 ? "a" : "b"), ROWS), z).first();
    var none =
        trials(sql, tables(at -> at % 2 == 0 ? row(null, null) : row(-100, "b"), ROWS - 1), z)
            .first();
    assertThat(all.result().rows()).isNotEqualTo(none.result().rows());
    assertThat(none.recording().shape()).isEqualTo(all.recording().shape());
    assertThat(order(Watched.allTags(none.recording(), z)))
        .isEqualTo(order(Watched.allTags(all.recording(), z)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void nullKeysPaddingAndMissingPartnersLookLikeKeysThatMatchNothing(int z) {
    List<KeyedRows> tables =
        List.of(
            new KeyedRows(
                "people", 1, ROWS, List.of(row(null, null, 1, "a"), row(null, null, 1, "a"))),
            new KeyedRows(
                "visits",
                2,
                ROWS,
                List.of(row(null, 1, 1, "a"), row(1, 1, 1, "a"), row(2, 1, 1, "a"))));
    String sql = "select count(distinct p.site) from visits v left join people p using (id)";
    assertThat(Watched.allTags(trials(sql, tables, z).first().recording(), z))
        .hasSizeGreaterThanOrEqualTo(3 * ROWS)
        .doesNotHaveDuplicates();
  }

  /**
   * Both keys part the rows alike, so a second tagging without a shuffle would show them sorted.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eachTaggingHasAnOrderAndAKeyThatZWorkersDoNotKnow(int z) {
    int rows = 24;
    List<KeyedRows> tables =
        List.of(KeyedRows.of("visits", 6, rows, at -> row(at / 6, at / 6, 1, "a")));
    Trials<Answer> trials = trials("select count(distinct site) from visits", tables, z);
    List<BigInteger> first = Watched.allTags(trials.first().recording(), z);
    for (Coalition coalition : z == 1 ? Coalition.all(z) : List.of(Coalition.alternating(z))) {
      List<BigInteger> again = Watched.allTags(trials.again(coalition, 1).recording(), z);
      assertThat(again).hasSize(2 * rows).doesNotContainAnyElementsOf(first);
      assertThat(Collections.disjoint(again.subList(0, rows), again.subList(rows, 2 * rows)))
          .isTrue();
      for (int start : new int[] {0, rows}) {
        List<Integer> order = order(again.subList(start, start + rows));
        assertThat(order)
            .isNotEqualTo(order(first.subList(start, start + rows)))
            .isNotEqualTo(order.stream().sorted().toList());
      }
      assertThat(order(again.subList(0, rows))).isNotEqualTo(order(again.subList(rows, 2 * rows)));
    }
  }

  /** For each tag, the position of the first that equals it. */
  private static List<Integer> order(List<BigInteger> tags) {
    return tags.stream().map(tags::indexOf).toList();
  }
}
