package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.files.Needs;
import org.agecmpc.internal.sql.files.OwnTables;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers that keep the tags of one query for the next. */
class KeptTagsTest {
  private static final int PEOPLE = 12;
  private static final String JOIN = " FROM p JOIN v ON p.id = v.patient";

  private final Map<Integer, Disk> disks = new ConcurrentHashMap<>();
  private final AtomicBoolean tagged = new AtomicBoolean();

  private static final class Disk extends LocalTables.NothingKept {
    final Map<String, Notes> notes = new HashMap<>();

    @Override
    public Optional<Notes> findNotes(String name) {
      return Optional.ofNullable(notes.get(name));
    }

    @Override
    public void keepNotes(String name, List<String> versions, Notes kept) {
      notes.put(name, kept);
    }
  }

  /** Person i has x = i. Visit j has y = j, the patient j % 9 and the doctor j % 4 + 8. */
  private static Map<String, Matrix> tables() {
    return Map.of(
        "p",
            Matrix.of(
                    IntStream.range(0, PEOPLE)
                        .mapToObj(i -> new long[] {i, i})
                        .toArray(long[][]::new))
                .withColumnNames("id", "x"),
        "v",
            Matrix.of(
                    IntStream.range(0, 20)
                        .mapToObj(j -> new long[] {j % 9, j % 4 + 8, j})
                        .toArray(long[][]::new))
                .withColumnNames("patient", "doctor", "y"));
  }

  private long ask(String sql, int z, UnaryOperator<Context> contexts) {
    // One reading for all queries, as a data set has: with both keys of v.
    SqlText all = SqlText.parse("SELECT sum(x + y), count(DISTINCT doctor)" + JOIN);
    try (OwnTables own =
        OwnTables.read(
            all,
            Needs.RELEASED,
            MatrixTables.of(tables(), Options.defaults()),
            Map.of(),
            OptionalInt.empty())) {
      tagged.set(false);
      Observer observer =
          new Observer() {
            @Override
            public boolean bytes(Envelope envelope, byte[] bytes) {
              if (envelope.stage().contains("keys")) {
                tagged.set(true);
              }
              return true;
            }
          };
      Answer answer =
          new LocalTables(new Task.Query(SqlText.parse(sql)), own.tables(), z, 1)
              .run(
                  observer,
                  party -> Entropy.SECURE,
                  contexts,
                  worker -> disks.computeIfAbsent(worker, unused -> new Disk()))
              .outcome()
              .as(Answer.class);
      return ((BigDecimal) answer.rows().get(0).get(0).orElseThrow()).longValueExact();
    }
  }

  private long ask(String sql, int z) {
    return ask(sql, z, UnaryOperator.identity());
  }

  private static long products(IntUnaryOperator person) {
    return IntStream.range(0, 20).mapToLong(j -> (long) j * person.applyAsInt(j)).sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void otherColumnsAndConditionsOfAJoinOpenNoTagsButAnotherKeyDoes(int z) {
    assertThat(ask("SELECT count(*)" + JOIN, z)).isEqualTo(20);
    assertThat(tagged).isTrue();
    assertThat(ask("SELECT sum(x * y)" + JOIN + " WHERE y >= 0", z))
        .isEqualTo(products(j -> j % 9));
    assertThat(tagged).isFalse();
    assertThat(ask("SELECT sum(x * y) FROM p JOIN v ON p.id = v.doctor", z))
        .isEqualTo(products(j -> j % 4 + 8));
    assertThat(tagged).isTrue();
  }

  /** After a left join there are other rows, whose second key has other tags. */
  @Test
  void notesServeOnlyTheSameKindsOfJoin() {
    String sql = "SELECT count(DISTINCT doctor)" + JOIN;
    assertThat(ask(sql, 1)).isEqualTo(4);
    assertThat(ask(sql.replace("JOIN", "LEFT JOIN"), 1)).isEqualTo(4);
    assertThat(tagged).isTrue();
  }

  @Test
  void notesOfDifferentRoundsNeverMeet() {
    String sql = "SELECT sum(x * y)" + JOIN;
    ask(sql, 1);
    Disk old = Objects.requireNonNull(disks.remove(2));
    assertThat(ask(sql, 1)).isEqualTo(products(j -> j % 9));
    assertThat(tagged).as("one worker had none").isTrue();
    disks.put(2, old);
    assertThat(ask(sql, 1)).isEqualTo(products(j -> j % 9));
    assertThat(tagged).as("one worker had older ones").isTrue();
  }

  @Test
  void notesServeOnlyTheSameMembersAndVersions() {
    SqlText sql = SqlText.parse("SELECT count(*)" + JOIN);
    try (OwnTables own =
        OwnTables.read(
            sql,
            Needs.RELEASED,
            MatrixTables.of(tables(), Options.defaults()),
            Map.of(),
            OptionalInt.empty())) {
      TableQuery query = new LocalTables(new Task.Query(sql), own.tables(), 1, 1).query();
      assertThat(
              List.of(
                  query.nameOfTags(List.of("a", "b"), new int[] {0, 1, 2}),
                  query.nameOfTags(List.of("a", "c"), new int[] {0, 1, 2}),
                  query.nameOfTags(List.of("a", "b"), new int[] {0, 1, 3})))
          .doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {JOIN, " FROM p"})
  void aRoundThatMayReleaseNothingOpensNoTagAndGivesNoFigure(String from) {
    UnaryOperator<Context> refusing =
        context ->
            (Context)
                Proxy.newProxyInstance(
                    Context.class.getClassLoader(),
                    new Class<?>[] {Context.class},
                    (proxy, method, arguments) -> {
                      if (method.getName().equals("beforeFirstRelease")) {
                        throw new RefusedException("no queries are left");
                      }
                      try {
                        return method.invoke(context, arguments);
                      } catch (InvocationTargetException e) {
                        throw e.getCause();
                      }
                    });
    assertThatThrownBy(() -> ask("SELECT count(*)" + from, 1, refusing))
        .hasMessage("no queries are left");
    assertThat(tagged).isFalse();
  }
}
