package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.SeededEntropy;
import org.agecmpc.internal.party.WrongAnswerException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InnerJoinTest {
  @ParameterizedTest
  @CsvSource({"0,20", "1,40", "2,15", "3,3"})
  void agreesWithAPlainHashJoinForAnyOwnersOverlapAndMembers(int z, int trials) {
    Random random = new Random(z);
    for (int trial = 0; trial < trials; trial++) {
      int inputs = 2 + trial % 3;
      int repeating = random.nextInt(2 * inputs);
      int people = 1 + random.nextInt(150);
      List<KeyedTable> owners = new ArrayList<>();
      for (int input = 0; input < inputs; input++) {
        double share = Math.min(1, 0.1 + 1.3 * random.nextDouble());
        List<Long> keys = new ArrayList<>(List.of(-1L - input));
        for (long key = 0; key < people; key++) {
          int copies = input == repeating ? 1 + random.nextInt(4) : 1;
          keys.addAll(Collections.nCopies(random.nextDouble() < share ? copies : 0, key));
        }
        Collections.shuffle(keys, random);
        long[] column = keys.stream().mapToLong(key -> key).toArray();
        owners.add(
            new KeyedTable(column, 1 + random.nextInt(4), random.nextBoolean(), random.nextLong()));
      }
      JoinRun join = new JoinRun(z, owners);
      join.repeating = repeating < inputs ? OptionalInt.of(repeating) : OptionalInt.empty();
      join.secretOrder = trial % 2 == 0;
      join.members = random.ints(0, 2 * z + 3).distinct().limit(2 * z + 1).sorted().toArray();
      if (join.plainJoin().isEmpty()) {
        assertThatThrownBy(() -> run(join)).isInstanceOf(RefusedException.class);
      } else {
        assertThat(run(join)).containsExactlyInAnyOrderElementsOf(join.plainJoin());
      }
    }
  }

  @Test
  void worksWithTheRandomnessThatUsersGetAndWhenAllRowsMatch() {
    JoinRun join =
        new JoinRun(1, List.of(KeyedTable.of(1, 2, 3, 4, 5), KeyedTable.of(5, 3, 1, 2, 4)));
    join.minCount = 5;
    assertThat(join.run(party -> Entropy.SECURE, Tap.NONE))
        .hasSize(5)
        .containsExactlyInAnyOrderElementsOf(join.plainJoin());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void aLargeJoinGoesInRunsOfColumnsAndLeavesNoFile(boolean secretOrder, @TempDir Path directory)
      throws IOException {
    JoinRun join = large();
    join.secretOrder = secretOrder;
    join.maxCells = 1_000_000;
    join.scratch = directory;
    List<List<Integer>> rows = run(join);
    assertThat(rows.size()).isEqualTo(9000);
    assertThat(new HashSet<>(rows).equals(new HashSet<>(join.plainJoin()))).isTrue();
    try (Stream<Path> left = Files.list(directory)) {
      assertThat(left).isEmpty();
    }
  }

  @Test
  void aDirectoryThatCannotHoldTheRowsIsNamed(@TempDir Path directory) {
    JoinRun join = large();
    join.scratch = directory.resolve("absent");
    assertThatThrownBy(() -> run(join))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(join.scratch + " cannot hold");
  }

  private static JoinRun large() {
    return new JoinRun(
        1,
        List.of(
            new KeyedTable(LongStream.range(0, 10_000).toArray(), 200, true, 1),
            new KeyedTable(LongStream.range(1000, 11_000).toArray(), 3, false, 2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aRepeatedKeyIsAnErrorEvenIfItMatchesNothing(int culprit) {
    JoinRun join =
        new JoinRun(
            1,
            IntStream.range(0, 3)
                .mapToObj(k -> k == culprit ? KeyedTable.of(9, 1, 2, 9) : KeyedTable.of(1, 2, 3))
                .toList());
    for (OptionalInt repeating : List.of(OptionalInt.empty(), OptionalInt.of((culprit + 1) % 3))) {
      join.repeating = repeating;
      assertThatThrownBy(() -> run(join))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("input number " + (culprit + 1) + " holds a key more than once");
    }
  }

  @Test
  void theMinimumCountsKeysAndNotOnePersonsVisits() {
    JoinRun join =
        new JoinRun(1, List.of(KeyedTable.of(1, 2, 3), KeyedTable.of(1, 1, 1, 1, 2, 2, 7)));
    join.repeating = OptionalInt.of(1);
    join.minCount = 2;
    assertThat(run(join)).hasSize(6);
    join.minCount = 3;
    assertThatThrownBy(() -> run(join))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("fewer than 3 keys", "the likely cause");
  }

  @Test
  void anInputWithoutRowsMatchesNothing() {
    assertThatThrownBy(() -> run(new JoinRun(1, List.of(KeyedTable.of(1, 2), KeyedTable.of()))))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("no key in common");
  }

  @Test
  void workersWhoDisagreeOnTheCountAreCaught() {
    Tap alter =
        new Tap() {
          @Override
          public boolean bytes(Envelope envelope, byte[] bytes) {
            if (envelope.to().equals(PartyId.MASTER) && envelope.from().index() == 2) {
              bytes[3]++;
            }
            return true;
          }
        };
    JoinRun join = new JoinRun(1, List.of(KeyedTable.of(1, 2), KeyedTable.of(2, 1)));
    assertThatThrownBy(() -> join.run(SeededEntropy.of(1), alter))
        .isInstanceOf(WrongAnswerException.class);
  }

  @ParameterizedTest
  @CsvSource({"1,false", "2,false", "3,false", "1,true", "2,true", "3,true"})
  void eachStageReportsItsEnd(int z, boolean secretOrder) {
    long[] keys = LongStream.range(0, 300).toArray();
    JoinRun join =
        new JoinRun(
            z, List.of(new KeyedTable(keys, 9, true, 1), new KeyedTable(keys, 4, false, 2)));
    join.secretOrder = secretOrder;
    Map<String, Double> reached = new ConcurrentHashMap<>();
    join.run(
        SeededEntropy.of(1),
        new Tap() {
          @Override
          public void progress(PartyId party, String stage, double fraction) {
            reached.merge(stage, fraction, Math::max);
          }
        });
    assertThat(reached)
        .hasSize(4)
        .allSatisfy((stage, most) -> assertThat(most).as(stage).isEqualTo(1));
  }

  private static List<List<Integer>> run(JoinRun join) {
    return join.run(SeededEntropy.of(1), Tap.NONE);
  }
}
