package org.agecmpc.internal.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.GroupTable;
import org.agecmpc.LogisticRegression;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.ResidueBits;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.Verdicts;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.query.TreeRound;
import org.agecmpc.internal.stats.Analysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MinimumCountTest {
  private static final int ROWS = 40;
  private static final Set<String> COUNTING = Set.of("summing", "checking counts");

  /** Level b has the first rows, and an owner lacks row 0. */
  private static List<Owner> owners(Split split, int members, int secret) {
    IntUnaryOperator level = row -> row <= members ? 1 : 0;
    IntUnaryOperator pay = row -> row <= members ? secret : row;
    if (split == Split.COLUMNS) {
      return List.of(
          new Owner("a", ROWS).category("g", "ab", level),
          new Owner("b", ROWS).present(row -> row > 0).whole("pay", 100, pay));
    }
    return IntStream.of(0, 1)
        .mapToObj(
            at ->
                new Owner("o" + at, ROWS / 2)
                    .present(row -> 2 * row + at > 0)
                    .category("g", "ab", row -> level.applyAsInt(2 * row + at))
                    .whole("pay", 100, row -> pay.applyAsInt(2 * row + at)))
        .toList();
  }

  private static StatsJob moments(Split split, String weights, List<Owner> owners) {
    return new StatsJob(Owner.covariance(split, weights, 5), owners);
  }

  private static StatsJob byLevel(Split split, List<Owner> owners) {
    return new StatsJob(Owner.groups(split, 5, "g"), owners);
  }

  private static long rowsUsed(Split split, String weights, List<Owner> owners) {
    return moments(split, weights, owners).run(Statistics.class, 1).count();
  }

  private static String refusal(Split split, String weights, List<Owner> owners) {
    return String.valueOf(
        assertThrows(RefusedException.class, () -> rowsUsed(split, weights, owners)).getMessage());
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void aSmallLevelIsNamedAndAnEmptyOneLooksTheSame(Split split) {
    String message = refusal(split, "", owners(split, 4, 7));
    assertTrue(message.contains("the level \"g=b\" has fewer than 5 rows"), message);
    assertTrue(message.contains("merge") && message.contains("drop"), message);
    assertEquals(message, refusal(split, "", owners(split, 0, 7)));
    assertTrue(refusal(split, "", owners(split, ROWS - 5, 7)).contains("\"g=a\""));
    assertEquals(ROWS - 1, rowsUsed(split, "", owners(split, 5, 7)));
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void rowsWithoutWeightLiftNoLevelOverTheMinimum(Split split) {
    assertTrue(refusal(split, "pay", owners(split, 9, 0)).contains("\"g=b\""));
  }

  @Test
  void ofTooFewRowsTheMasterLearnsOnlyThat() {
    List<Owner> owners =
        List.of(new Owner("a", ROWS).present(row -> row == 3).whole("ill", 1, row -> 1));
    assertTrue(refusal(Split.COLUMNS, "", owners).startsWith("the owners have fewer than 5 rows"));
    List<Owner> none =
        List.of(new Owner("a", ROWS).present(row -> false).whole("ill", 1, row -> 1));
    for (List<Owner> few : List.of(owners, none)) {
      List<BigInteger> seen = rogueMaster(moments(Split.COLUMNS, "", few), 1, 1, 1, 4).get(0);
      assertEquals(Set.of(BigInteger.ZERO), Set.copyOf(seen));
    }
  }

  /**
   * Plays a master that skips every check, and puts together all that it is sent in some rounds.
   */
  private static List<List<BigInteger>> rogueMaster(StatsJob job, int rounds, int... sizes) {
    TreeRound run = job.upload(job.round(1));
    List<List<BigInteger>> found = new ArrayList<>();
    Set<List<Integer>> messages = new HashSet<>();
    for (int round = 0; round < rounds; round++) {
      Messages tap = new Messages();
      found.add(
          run.run(
              master ->
                  IntStream.of(sizes)
                      .mapToObj(size -> master.revealed(size, 1).integers())
                      .flatMap(Arrays::stream)
                      .toList(),
              tap));
      tap.to(PartyId.MASTER).forEach(sent -> assertTrue(messages.add(sent.cells()), "not noise"));
    }
    return found;
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void aMasterThatIgnoresTheMinimumGetsOnlyNoiseForASmallCell(Split split) {
    List<Owner> owners = owners(split, 4, 77);
    Set<BigInteger> keys = new HashSet<>();
    for (List<BigInteger> seen : rogueMaster(byLevel(split, owners), 10, 2, 6)) {
      assertTrue(keys.add(seen.get(0)), "the large cell's key is new in each round");
      assertEquals(BigInteger.ZERO, seen.get(1));
      assertEquals(Set.of(BigInteger.ZERO), Set.copyOf(seen.subList(5, 8)));
    }
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void aMasterThatIgnoresARefusalGetsNoSumAndNoCount(Split split) {
    List<Owner> owners = owners(split, 1, 77);
    Set<BigInteger> keys = new HashSet<>();
    for (List<BigInteger> seen : rogueMaster(moments(split, "", owners), 10, 3, 1, 7)) {
      assertTrue(keys.add(seen.get(0)) && keys.add(seen.get(1)), "verdicts do not tell counts");
      assertEquals(Set.of(BigInteger.ZERO), Set.copyOf(seen.subList(2, seen.size())));
    }
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void noCountPassesOrFailsByAccidentInAnyPrime(Split split) {
    // Level n has n rows, so that counts meet every residue of these primes, and pass them twice.
    int most = 40;
    StringBuilder letters = new StringBuilder();
    List<Integer> levels = new ArrayList<>();
    for (int level = 0; level <= most; level++) {
      letters.append((char) ('A' + level));
      levels.addAll(Collections.nCopies(level, level));
    }
    Collections.shuffle(levels, new Random(1));
    int parts = split == Split.ROWS ? 10 : 1;
    List<Owner> owners =
        IntStream.range(0, parts)
            .mapToObj(
                at ->
                    new Owner("o" + at, levels.size() / parts)
                        .category("g", letters.toString(), row -> levels.get(row * parts + at)))
            .toList();
    GroupTable table =
        byLevel(split, owners).run(GroupTable.class, new SharedRound(1, 9, 19, 17, 13), Tap.NONE);
    for (int level = 0; level <= most; level++) {
      assertEquals(
          level < 5 ? -1L : level,
          table.cells().get(level).summary().map(GroupTable.Summary::count).orElse(-1L));
    }
  }

  @Test
  void aKeyIsUniformWhateverTheCount() {
    int samples = 6000;
    for (int count : new int[] {2, 3, 6}) {
      BigInteger[] counts = new BigInteger[samples];
      Arrays.fill(counts, BigInteger.valueOf(count));
      BigInteger[] keys =
          new SharedRound(1, count, 7)
              .run(
                  evaluator -> {
                    Residues verdicts =
                        new MinimumCount(evaluator, 2).verdicts(evaluator.input(samples));
                    Verdicts.release(evaluator, verdicts, Fact.COUNTS_PASS);
                  },
                  master -> {
                    master.input(counts);
                    return master.revealed(samples, 1).integers();
                  },
                  Tap.NONE);
      for (int key = -3; key <= 3; key++) {
        int wanted = key;
        long times = Arrays.stream(keys).filter(cell -> cell.intValueExact() == wanted).count();
        assertEquals(key == 0 ? 0 : 1000, (double) times, key == 0 ? 0 : 150);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void workersSeeTheSameTrafficOfNoiseWhetherOrNotCountsPass(Split split) {
    List<List<String>> shapes = new ArrayList<>();
    for (int members : new int[] {0, 3, 20}) {
      Messages tap = new Messages();
      Field field = new Field(4194301);
      byLevel(split, owners(split, members, 0))
          .run(GroupTable.class, new SharedRound(1, 1, field.prime()), tap);
      shapes.add(tap.shapes());
      List<Integer> seen =
          tap.to(PartyId.worker(2)).stream()
              .filter(sent -> COUNTING.contains(sent.envelope().stage()))
              .flatMap(sent -> residues(field, sent.cells()))
              .toList();
      assertFalse(seen.isEmpty());
      assertEquals(seen.size(), Set.copyOf(seen).size());
      assertFalse(seen.stream().anyMatch(cell -> Math.abs(cell) <= ROWS));
    }
    assertEquals(1, Set.copyOf(shapes).size());
  }

  /** Between workers, whole lanes of residues take 22 bits each, and the rest three bytes. */
  private static Stream<Integer> residues(Field field, List<Integer> message) {
    byte[] bytes = new byte[message.size()];
    IntStream.range(0, bytes.length).forEach(i -> bytes[i] = message.get(i).byteValue());
    int count =
        IntStream.rangeClosed(0, bytes.length)
            .filter(cells -> cells / 32 * 88 + cells % 32 * 3 == bytes.length)
            .findFirst()
            .orElseThrow();
    int[] cells = new int[count];
    assertTrue(ResidueBits.unpack(field, bytes, 0, cells, 0, count));
    return Arrays.stream(cells).boxed();
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void aLongerProtocolGoesOnOnlyIfCountsPass(Split split) {
    Analysis fit =
        new Analysis(
            Analysis.Kind.LOGISTIC, split, "ill", true, BigDecimal.ZERO, "", List.of(), 5, 20);
    for (int members : new int[] {4, 5}) {
      List<Owner> owners = owners(split, members, 7);
      for (Owner owner : split == Split.ROWS ? owners : owners.subList(0, 1)) {
        owner.whole("ill", 1, row -> row % 2);
      }
      StatsJob job = new StatsJob(fit, owners);
      TreeRound run = job.upload(job.round(1));
      Messages tap = new Messages();
      long rows =
          run.run(
              master -> {
                try {
                  return ((LogisticRegression) run.lead(master)).rows();
                } catch (RefusedException e) {
                  return -1L;
                }
              },
              tap);
      assertEquals(members == 5 ? ROWS - 1 : -1, rows);
      assertEquals(
          members == 5 ? 3 : 0,
          tap.all()
              .map(Messages.Message::envelope)
              .filter(sent -> !sent.from().equals(PartyId.MASTER))
              .filter(sent -> !COUNTING.contains(sent.stage()) && !sent.stage().equals("computing"))
              .map(Tap.Envelope::from)
              .distinct()
              .count());
    }
  }
}
