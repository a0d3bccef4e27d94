package org.agecmpc.internal.net.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.FileNumbers;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.wire.Expired;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.Withdrawn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever sources, workers and the analyst do, results never differ by too few sources. */
class BatchesTest {
  private static final List<String> SOURCES = List.of("a", "b", "c", "d", "e", "f");

  private final Map<String, DatasetFile> files = new HashMap<>();
  private long serial;

  private LedgerEntry published(String source, boolean append, String policy) {
    return published(source, append, policy, Study.COLUMNS);
  }

  private LedgerEntry published(String source, boolean append, String policy, String columns) {
    DatasetFile file =
        files.computeIfAbsent(
            columns + policy,
            unused -> Study.file("one", String.join(",", SOURCES), "", columns, policy));
    Publication publication =
        new Publication(
            file, source, 1, append, ++serial, "0".repeat(32), 1, List.of("w1", "w2", "w3"));
    return LedgerEntry.newBuilder().setPublished(publication.entry("commit")).build();
  }

  private LedgerEntry withdrawn(String source) {
    return LedgerEntry.newBuilder()
        .setWithdrawn(
            Withdrawn.newBuilder().setDataset("one").setSource(source).setSerial(++serial))
        .build();
  }

  private static LedgerEntry expired(LedgerEntry published) {
    String id = Publication.parse(published.getPublished()).id();
    return LedgerEntry.newBuilder()
        .setExpired(Expired.newBuilder().setDataset("one").setPublication(id))
        .build();
  }

  private static Dataset one(Ledger ledger) {
    return ledger.catalog().find("one").orElseThrow();
  }

  /** The sources of the uploads that a query uses, such as "aab". */
  private static String ask(Ledger ledger) {
    Dataset part = one(ledger).usable();
    part.opening().ifPresent(ledger::add);
    assertThat(one(ledger).inVersion(part.version())).isPresent();
    return part.uploads().stream().map(Upload::source).collect(Collectors.joining());
  }

  private void append(Ledger ledger, String sources, String policy) {
    sources
        .chars()
        .forEach(source -> ledger.add(published(Character.toString(source), true, policy)));
  }

  @Test
  void rowsWaitUntilEnoughSourcesHaveNewOnesAndThenAllEnter() {
    Ledger ledger = new Ledger();
    append(ledger, "aaab", "min-sources = 3");
    assertThat(ask(ledger)).isEmpty();
    append(ledger, "cd", "min-sources = 3");
    assertThat(ask(ledger)).isEqualTo("aaabcd");
    append(ledger, "aaaae", "min-sources = 3");
    assertThat(ask(ledger)).isEqualTo("aaabcd");
    assertThat(one(ledger).turnout().remark())
        .hasValue(
            "the rows of 4 of 6 sources; 5 rows of a, e wait for a batch, since min-sources = 3 and 2 of 6 sources have new rows");
    append(ledger, "b", "min-sources = 3");
    assertThat(ask(ledger)).isEqualTo("aaaaaaabbcde");
  }

  @Test
  void aWithdrawalHoldsUpItsOwnBatchOnlyUntilTheNext() {
    Ledger ledger = new Ledger();
    append(ledger, "abcdef", "min-sources = 2");
    assertThat(ask(ledger)).isEqualTo("abcdef");
    ledger.add(withdrawn("a"));
    assertThat(ask(ledger)).isEqualTo("bcef");
    assertThat(one(ledger).turnout().retiredRows()).isEqualTo(1);
    append(ledger, "b", "min-sources = 2");
    assertThat(ask(ledger)).isEqualTo("bcef");
    append(ledger, "c", "min-sources = 2");
    assertThat(ask(ledger)).isEqualTo("bbccdef");
  }

  @Test
  void rowsThatSharedABatchWithAStricterSourceKeepItsMinimumOnceItHasLeft() {
    Ledger ledger = new Ledger();
    append(ledger, "a", "min-sources = 3");
    append(ledger, "bc", "min-sources = 2");
    assertThat(ask(ledger)).isEqualTo("abc");
    ledger.add(withdrawn("a"));
    append(ledger, "de", "min-sources = 2");
    assertThat(ask(ledger)).isEqualTo("de");
    append(ledger, "def", "min-sources = 2");
    assertThat(ask(ledger)).isEqualTo("bcddeef");
  }

  @Test
  void byDefaultNoSourceAppendsOrReplacesAlone() {
    Ledger ledger = new Ledger();
    append(ledger, "abcde", "");
    ledger.add(published("a", false, ""));
    assertThat(one(ledger).turnout().awaited()).containsExactly("f");
    append(ledger, "f", "");
    assertThat(ask(ledger)).isEqualTo("abcdef");
    append(ledger, "a", "");
    assertThat(ask(ledger)).isEqualTo("abcdef");
    ledger.add(published("b", false, ""));
    assertThat(ask(ledger)).isEmpty();
  }

  @Test
  void aStricterPolicyOrAnotherSchemaHoldsUpNobodyElse() {
    Ledger ledger = new Ledger();
    append(ledger, "ab", "min-sources = 2");
    append(ledger, "c", "");
    append(ledger, "d", "min-sources = 1");
    ledger.add(published("e", false, "min-sources = 2", "[columns]; y = { type = 'boolean' }"));
    assertThat(ask(ledger)).isEqualTo("abd");
    assertThat(one(ledger).turnout().astray()).containsExactly("e");
    assertThat(one(ledger).turnout().waiting()).extracting(Upload::source).containsExactly("c");
  }

  @Test
  void aQueryHoldsWhileRowsArriveButTakesOneVersionOfADataSet() {
    Ledger ledger = new Ledger();
    append(ledger, "ab", "min-sources = 2");
    String earlier = one(ledger).usable().version();
    append(ledger, "c", "min-sources = 2");
    String later = one(ledger).usable().version();
    DatasetInput left = Study.input("one", false, "y");
    DatasetInput right =
        new DatasetInput(
            "again", "one", left.columns(), List.of(), List.of(), false, left.missing(), Map.of());
    Question both = Study.compute("one'*one-again'*again", left, right);
    assertThat(
            Query.datasetsOf(new QueryFile("m", both, List.of(earlier, earlier)), ledger.catalog()))
        .isPresent();
    assertThat(
            Query.datasetsOf(new QueryFile("m", both, List.of(later, earlier)), ledger.catalog()))
        .isEmpty();
    ask(ledger);
    assertThat(one(ledger).inVersion(earlier)).isEmpty();
  }

  /**
   * The first z of 3z + 1 workers agree to anything. The others hear of each entry late or never,
   * and a round may break after some have written its batches.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void noCombinationOfAnswersRestsOnFewerSourcesThanAPolicyAsks(int z) {
    int answers = 0;
    int carried = 0;
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(100L * z + seed);
      List<Ledger> honest = Stream.generate(Ledger::new).limit(2L * z + 1).toList();
      List<LedgerEntry> entries = new ArrayList<>();
      Map<String, Upload> uploads = new LinkedHashMap<>();
      Set<Set<String>> answered = new LinkedHashSet<>();
      int[] minimums = seed % 2 == 0 ? new int[] {2 + seed % 3} : new int[] {1, 2, 2, 2, 3, 4};
      for (int step = 0; step < 60; step++) {
        LedgerEntry entry = event(random, minimums, entries);
        entries.add(entry);
        for (Ledger ledger : honest) {
          if (random.nextInt(12) > 0) {
            ledger.add(entry);
          }
          if (random.nextInt(4) == 0) {
            entries.stream()
                .filter(old -> !old.hasBatched() || random.nextInt(3) == 0)
                .forEach(ledger::add);
          }
        }
        for (int tries = random.nextInt(4); tries > 0; tries--) {
          List<Ledger> members = new ArrayList<>(honest);
          Collections.shuffle(members, random);
          round(random, members.subList(0, z + 1), entries)
              .ifPresent(
                  used -> {
                    used.forEach(upload -> uploads.put(upload.id(), upload));
                    answered.add(used.stream().map(Upload::id).collect(Collectors.toSet()));
                  });
        }
      }
      assertHidden(List.copyOf(uploads.values()), answered, "seed " + seed);
      answers += answered.size();
      carried += (int) entries.stream().filter(one -> one.getBatched().getNumber() > 0).count();
    }
    assertThat(answers).as("different answers").isGreaterThan(100);
    assertThat(carried).as("batches that carried rows").isGreaterThan(15);
  }

  private LedgerEntry event(Random random, int[] minimums, List<LedgerEntry> earlier) {
    String source = SOURCES.get(random.nextInt(SOURCES.size()));
    int kind = earlier.isEmpty() ? 9 : random.nextInt(20);
    if (kind == 0) {
      return withdrawn(source);
    }
    LedgerEntry old =
        kind == 1 ? earlier.get(random.nextInt(earlier.size())) : LedgerEntry.getDefaultInstance();
    if (old.hasPublished()) {
      return expired(old);
    }
    return published(
        source, kind > 3, "min-sources = " + minimums[random.nextInt(minimums.length)]);
  }

  /**
   * The analyst tries any version that one member would take. Returns the uploads if all answer.
   */
  private static Optional<List<Upload>> round(
      Random random, List<Ledger> members, List<LedgerEntry> entries) {
    Optional<String> version =
        members
            .get(0)
            .catalog()
            .find("one")
            .flatMap(
                whole ->
                    random.nextInt(3) == 0
                        ? Optional.of(whole.lineup().fullest())
                        : Stream.generate(
                                () ->
                                    random
                                        .ints(SOURCES.size(), 0, 7)
                                        .map(n -> n < 2 ? 0 : n - 1)
                                        .boxed()
                                        .toList())
                            .limit(8)
                            .flatMap(counts -> whole.lineup().choose(counts).stream())
                            .findFirst())
            .map(Lineup.Choice::version);
    List<Upload> used = List.of();
    for (Ledger member : members) {
      Optional<Dataset> part =
          version.flatMap(
              named -> member.catalog().find("one").flatMap(whole -> whole.inVersion(named)));
      if (part.isEmpty() || random.nextInt(30) == 0) {
        return Optional.empty();
      }
      part.orElseThrow().opening().ifPresent(member::add);
      part.orElseThrow()
          .opening()
          .filter(entry -> !entries.contains(entry))
          .ifPresent(entries::add);
      used = part.orElseThrow().uploads();
    }
    return Optional.of(used);
  }

  /**
   * A combination that is zero outside some sources can be nonzero at an upload exactly if that
   * upload's column is independent of the columns outside them.
   */
  private static void assertHidden(List<Upload> uploads, Set<Set<String>> answered, String title) {
    Function<Upload, BigInteger[]> column =
        upload ->
            answered.stream()
                .map(used -> used.contains(upload.id()) ? BigInteger.ONE : BigInteger.ZERO)
                .toArray(BigInteger[]::new);
    for (int subset = 1; subset < 1 << SOURCES.size(); subset++) {
      int few = subset;
      Map<Boolean, List<Upload>> inside =
          uploads.stream()
              .collect(
                  Collectors.partitioningBy(
                      upload -> (few >> SOURCES.indexOf(upload.source()) & 1) == 1));
      Map<Integer, BigInteger[]> basis = new LinkedHashMap<>();
      inside
          .getOrDefault(false, List.of())
          .forEach(upload -> extendsBasis(basis, column.apply(upload)));
      for (Upload upload : inside.getOrDefault(true, List.of())) {
        if (Integer.bitCount(few) < upload.policy().minSources().orElseThrow()) {
          assertThat(extendsBasis(basis, column.apply(upload)))
              .as("%s: an upload shows among %s sources", title, Integer.bitCount(few))
              .isFalse();
        }
      }
    }
  }

  /** Gaussian elimination over the rationals, without fractions. The basis is by pivot. */
  private static boolean extendsBasis(Map<Integer, BigInteger[]> basis, BigInteger[] vector) {
    basis.forEach(
        (pivot, known) -> {
          BigInteger factor = vector[pivot];
          if (factor.signum() != 0) {
            Arrays.setAll(
                vector,
                at -> vector[at].multiply(known[pivot]).subtract(known[at].multiply(factor)));
          }
        });
    OptionalInt pivot =
        IntStream.range(0, vector.length).filter(at -> vector[at].signum() != 0).findFirst();
    pivot.ifPresent(at -> basis.put(at, vector));
    return pivot.isPresent();
  }

  @Test
  void aLedgerAndItsRepliesHoldAFleetsFileOnce() {
    Ledger ledger = new Ledger();
    append(ledger, "abcdef".repeat(20), "");
    List<Reply> replies = FileNumbers.replies(ledger.entries());
    assertThat(replies)
        .filteredOn(reply -> !reply.getEntry().getPublished().getFile().isEmpty())
        .hasSize(1);
    assertThat(replies.stream().map(Reply::getEntry).map(new FileNumbers()::restored).toList())
        .isEqualTo(ledger.entries());
    assertThat(ledger.bytes()).isLessThan(120 * 50);
  }

  @Test
  void theLastUploadThatFitsIsUsedAndOneMoreIsRefused() {
    Ledger ledger = new Ledger();
    append(ledger, "ab".repeat(Catalog.MAX_UPLOADS / 2).substring(1), "min-sources = 2");
    LedgerEntry last = published("c", true, "min-sources = 2");
    ledger.catalog().requireRoomFor(Publication.parse(last.getPublished()));
    ledger.add(last);
    assertThat(one(ledger).opening().orElseThrow().getSerializedSize())
        .isLessThan(CallRules.MAX_MESSAGE_BYTES);
    assertThat(ask(ledger)).hasSize(10_000);
    Publication more = Publication.parse(published("d", true, "min-sources = 2").getPublished());
    assertThatThrownBy(() -> ledger.catalog().requireRoomFor(more))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("limit of 10000 uploads")
        .hasMessageContaining("let old uploads expire");
    ledger.add(expired(last));
    ledger.catalog().requireRoomFor(more);
  }
}
