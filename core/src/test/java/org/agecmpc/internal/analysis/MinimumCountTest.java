package org.agecmpc.internal.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.GroupTable;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.shamir.SharedRun;
import org.agecmpc.internal.shamir.Shares;
import org.agecmpc.internal.shamir.Wiretap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MinimumCountTest {
  private static final int ROWS = 40;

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

  private static SharedAnalysis<Statistics> moments(
      Split split, String weights, List<Owner> owners) {
    return Analyses.moments(Owner.covariance(split, weights, 5), Owner.declarations(owners), false);
  }

  private static long rowsUsed(Split split, String weights, List<Owner> owners) {
    return SharedRun.run(moments(split, weights, owners), Owner.tables(owners), 1, Tap.NONE)
        .count();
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
      List<BigInteger> seen = rogueMaster(moments(Split.COLUMNS, "", few), few, 1, 1, 1, 4).get(0);
      assertEquals(Set.of(BigInteger.ZERO), Set.copyOf(seen));
    }
  }

  /**
   * Plays a master that skips every check, and puts together all that it is sent in some rounds.
   */
  private static List<List<BigInteger>> rogueMaster(
      SharedAnalysis<?> analysis, List<Owner> owners, int rounds, int... sizes) {
    SharedRun run = new SharedRun(1, analysis.range(), 3);
    List<List<Secret>> uploads = run.upload(analysis, Owner.tables(owners));
    List<List<BigInteger>> found = new ArrayList<>();
    Set<List<Integer>> messages = new HashSet<>();
    for (int round = 0; round < rounds; round++) {
      Wiretap tap = new Wiretap();
      found.add(
          run.round(
              shamir -> analysis.work(shamir, SharedRun.own(shamir, uploads), OptionalInt.empty()),
              master ->
                  IntStream.of(sizes).mapToObj(master::reveal).flatMap(Arrays::stream).toList(),
              tap));
      tap.to(PartyId.MASTER).forEach(sent -> assertTrue(messages.add(sent.cells()), "not noise"));
    }
    return found;
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void aMasterThatIgnoresTheMinimumGetsOnlyNoiseForASmallCell(Split split) {
    List<Owner> owners = owners(split, 4, 77);
    SharedAnalysis<GroupTable> table =
        Analyses.table(Owner.groups(split, 5, "g"), Owner.declarations(owners), false);
    Set<BigInteger> keys = new HashSet<>();
    for (List<BigInteger> seen : rogueMaster(table, owners, 10, 2, 6)) {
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
    for (List<BigInteger> seen : rogueMaster(moments(split, "", owners), owners, 10, 3, 1, 7)) {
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
    SharedAnalysis<GroupTable> analysis =
        Analyses.table(Owner.groups(split, 5, "g"), Owner.declarations(owners), false);
    SharedRun run = new SharedRun(1, 9, 19, 17, 13);
    GroupTable table =
        run.round(
            analysis, run.upload(analysis, Owner.tables(owners)), OptionalInt.empty(), Tap.NONE);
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
      Shares keys =
          new SharedRun(1, count, 7)
              .round(
                  shamir -> {
                    Shares verdicts =
                        new MinimumCount(shamir, 2).verdicts(shamir.input(samples, 1));
                    Verdicts.release(shamir, verdicts, verdicts.columns(0, 0));
                  },
                  master -> {
                    master.input(counts);
                    return master.revealResidues(samples, 1);
                  },
                  Tap.NONE);
      for (int key = -3; key <= 3; key++) {
        int wanted = key;
        long times = Arrays.stream(keys.cells(0)).filter(cell -> cell == wanted).count();
        assertEquals(key == 0 ? 0 : 1000, (double) times, key == 0 ? 0 : 150);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void workersSeeTheSameTrafficOfNoiseWhetherOrNotCountsPass(Split split) {
    List<List<String>> shapes = new ArrayList<>();
    for (int members : new int[] {0, 3, 20}) {
      List<Owner> owners = owners(split, members, 0);
      Wiretap tap = new Wiretap();
      SharedRun.run(
          Analyses.table(Owner.groups(split, 5, "g"), Owner.declarations(owners), false),
          Owner.tables(owners),
          1,
          tap);
      shapes.add(tap.shapes());
      List<Integer> seen =
          tap.to(PartyId.worker(2)).stream().flatMap(sent -> sent.cells().stream()).toList();
      assertEquals(seen.size(), Set.copyOf(seen).size());
      assertFalse(seen.stream().anyMatch(cell -> Math.abs(cell) <= ROWS));
    }
    assertEquals(1, Set.copyOf(shapes).size());
  }

  @ParameterizedTest
  @EnumSource(Split.class)
  void aLongerProtocolGoesOnOnlyIfCountsPass(Split split) {
    for (int members : new int[] {4, 5}) {
      List<Owner> owners = owners(split, members, 7);
      JointTable table = new JointTable(Owner.declarations(owners), split, false, "");
      ModelGate gate = new ModelGate(table, 5);
      SharedRun run = new SharedRun(1, BigInteger.ONE.shiftLeft(30), 1);
      List<List<Secret>> uploads =
          owners.stream()
              .map(
                  o ->
                      run.share(
                          o.table(), o.declaration().rows(), o.declaration().columns().size()))
              .toList();
      List<Boolean> goOn = new CopyOnWriteArrayList<>();
      long rows =
          run.round(
              shamir ->
                  goOn.add(
                      gate.admit(
                          shamir,
                          new JointRows(
                              table, shamir, SharedRun.own(shamir, uploads), OptionalInt.empty()))),
              master -> {
                try {
                  return gate.admitted(master);
                } catch (RefusedException e) {
                  return -1L;
                }
              },
              Tap.NONE);
      assertEquals(members == 5 ? ROWS - 1 : -1, rows);
      assertEquals(List.of(members == 5, members == 5, members == 5), goOn);
    }
  }
}
