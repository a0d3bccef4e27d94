package org.agecmpc.internal.net.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.Testbed;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.agecmpc.net.Datasets;
import org.agecmpc.net.Input;
import org.agecmpc.net.Schemas;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * A network that stays coded at nine workers, from its owner's publication to the askers' answers.
 */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StoredModelsTest {
  private static final String NETWORK = "argmax(relu(X*W + B)*V)";
  private static final String POLICY =
      "expressions = ['" + NETWORK + "', 'X*W']; with = ['w', 'b', 'v']";

  /** In units of 0.0001. */
  private static final long[][] W = Testbed.random(1, 64, 20);

  private static final long[][] B = Testbed.random(2, 1, 20);
  private static final long[][] V = Testbed.random(3, 20, 10);

  private Peers peers;
  private Testbed bed;

  @BeforeAll
  void publish(@TempDir Path directory) throws IOException {
    peers = new Peers(directory, 9);
    bed = peers.study().bed;
    publish("w", "s = 7", W);
    publish("b", "s = 7", B);
    publish("v", "z = 1; t = 2; scheme = 'age'", V);
  }

  @AfterAll
  void stop() {
    peers.close();
  }

  private static Matrix decimals(long[][] units) {
    return Matrix.of(
        Stream.of(units)
            .map(
                row ->
                    LongStream.of(row)
                        .mapToObj(cell -> BigDecimal.valueOf(cell, 4))
                        .toArray(BigDecimal[]::new))
            .toArray(BigDecimal[][]::new));
  }

  private Dataset publish(String name, String top, long[][] units) {
    Matrix matrix = decimals(units);
    DatasetFile file =
        new DatasetFile(
            name + ".toml",
            (top
                    + "\n"
                    + Schemas.describe(matrix, name, "a", List.of(), List.of())
                    + "[policy]\n"
                    + POLICY)
                .replace("; ", "\n"));
    try (OwnRows rows = DatasetRows.read(name, matrix, file.schema(), file.rules())) {
      return peers
          .study()
          .as(
              "a",
              clerk -> {
                new Publisher(clerk).publish(file, rows, false);
                return clerk.require(clerk.read(List.of(name), false), name);
              });
    }
  }

  private Matrix ask(String expression, Matrix batch, Options options, String... datasets) {
    Map<String, Input> inputs = new HashMap<>(Map.of("X", Input.own(batch)));
    for (String dataset : datasets) {
      inputs.put(dataset.toUpperCase(Locale.ROOT), Input.dataset(dataset));
    }
    return bed.party("master").datasets().compute(expression, inputs, options);
  }

  private static long[][] images(int seed, int count) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.longs(64, 0, 17).toArray())
        .limit(count)
        .toArray(long[][]::new);
  }

  private static long[] times(long[] row, long[][] matrix) {
    return IntStream.range(0, matrix[0].length)
        .mapToLong(j -> IntStream.range(0, row.length).mapToLong(k -> row[k] * matrix[k][j]).sum())
        .toArray();
  }

  private void assertClassifies(long[][] images) {
    long[][] classes = new long[images.length][];
    for (int image = 0; image < images.length; image++) {
      long[] hidden = times(images[image], W);
      Arrays.setAll(hidden, j -> Math.max(0, hidden[j] + B[0][j]));
      List<Long> scores = LongStream.of(times(hidden, V)).boxed().toList();
      classes[image] = new long[] {1L + scores.indexOf(Collections.max(scores))};
    }
    assertThat(Testbed.longs(ask(NETWORK, Matrix.of(images), Options.defaults(), "w", "b", "v")))
        .isDeepEqualTo(classes);
  }

  @Test
  void eachBatchGetsTheClassesThatTheNetworkGivesInTheClearAndARepeatGetsThemAgain() {
    assertClassifies(images(1, 100));
    assertClassifies(images(2, 1));
    assertClassifies(images(2, 1));
  }

  private long mostBytes(Dataset dataset) throws IOException {
    long most = 0;
    for (String worker : dataset.latest().workers()) {
      try (Stream<Path> files =
          Files.list(bed.data(worker).resolve("datasets").resolve(dataset.uploads().get(0).id()))) {
        most = Math.max(most, files.mapToLong(file -> file.toFile().length()).sum());
      }
    }
    return most;
  }

  @Test
  void eachWorkerStoresAtMostAFifthOfWhatWholeSharesTake() throws IOException {
    long[][] weights = Testbed.random(4, 200, 100);
    Dataset coded = publish("coded", "z = 1; s = 7", weights);
    assertThat(coded.latest().workers()).hasSize(9);
    assertThat(mostBytes(coded))
        .isLessThanOrEqualTo(mostBytes(publish("whole", "z = 1", weights)) / 5);
  }

  @Test
  void aWorkerThatLostItsDiskGetsItsCodedSharesBack() throws IOException {
    for (String worker : List.of("w1", "w6")) {
      peers.wipe(worker);
      peers.restore(worker);
    }
    assertClassifies(images(3, 5));
  }

  @Test
  void aSpareStandsInForAWorkerOfTheCommittee() {
    publish("u", "z = 1; s = 2; t = 1; spares = 1", W);
    long[][] images = images(4, 3);
    bed.stop("w2");
    try {
      assertThatThrownBy(() -> ask("X*U", Matrix.of(images), Options.defaults(), "u"))
          .hasMessageContaining("awaits the approval of a");
      Datasets owner = bed.party("a").datasets();
      owner.approve(owner.requests().get(0).id());
      assertThat(ask("X*U", Matrix.of(images), Options.defaults(), "u").get(2, 7))
          .isEqualByComparingTo(BigDecimal.valueOf(times(images[2], W)[7], 4));
    } finally {
      bed.start("w2");
    }
  }

  private long ownTables() {
    return peers.entries("w3").stream()
        .filter(entry -> entry.getPublished().getFile().contains("~"))
        .count();
  }

  @Test
  void aBatchThatDoesNotFitIsRefusedBeforeItIsSentAndTheAdviceHolds() {
    long before = ownTables();
    assertThatThrownBy(() -> ask("X*W", Matrix.of(new long[2][63]), Options.defaults(), "w"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("give it the 64 that W takes");
    BigDecimal[][] thirds = new BigDecimal[1][64];
    Arrays.fill(thirds[0], new BigDecimal("0." + "3".repeat(25)));
    assertThatThrownBy(() -> ask("X*W", Matrix.of(thirds), Options.defaults(), "w"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("room for a left factor of 64 bits", "withDecimals(18)");
    assertThat(ownTables()).isEqualTo(before);
    long[] ones = new long[64];
    Arrays.fill(ones, 1);
    assertThat(ask("X*W", Matrix.of(thirds), Options.defaults().withDecimals(18), "w").get(0, 3))
        .isEqualByComparingTo(
            new BigDecimal("0." + "3".repeat(18))
                .multiply(BigDecimal.valueOf(times(ones, W)[3], 4)));
  }

  @Test
  void anyOtherUseAndAnotherZGetTheWayOut() {
    for (String expression : List.of("X + W", "X'*W'", "X*relu(W)", "W'*X")) {
      Matrix batch =
          Matrix.of(
              expression.equals("X + W")
                  ? W
                  : expression.equals("X'*W'") ? new long[20][2] : new long[64][64]);
      assertThatThrownBy(() -> ask(expression, batch, Options.defaults(), "w"))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("@w is stored coded");
    }
    assertThatThrownBy(
            () ->
                bed.party("master")
                    .datasets()
                    .statistics(List.of(Input.dataset("w")), Split.COLUMNS, "", Options.defaults()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("without s and t");
    publish("c", "", B);
    assertThatThrownBy(() -> ask("X*W + C", Matrix.of(images(5, 2)), Options.defaults(), "w", "c"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("have the owner of c put z = 1 at the top of its file");
    assertThatThrownBy(() -> publish("d", "s = 8", W))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("needs at least 10 workers");
  }

  /**
   * An analyst can make the ids of two texts collide, so the text itself keeps their rounds apart.
   */
  @Test
  void aHelperMeetsOnlyACommitteeThatHasTheSameText() {
    RoundRequest.Builder request = RoundRequest.newBuilder().setJob("id").setNonce("nonce");
    assertThat(Rounds.idOf(request.setQuery("one").build()))
        .isNotEqualTo(Rounds.idOf(request.setQuery("two").build()));
  }

  @Test
  void aHelperServesOnlyTheAnalystsOfThePolicy() {
    Study study = peers.study();
    String columns =
        "columns.p = { type = 'number', bound = 9 }; columns.q = { type = 'number', bound = 9 }";
    Object[][] cells = {{1, 2}, {3, 4}};
    study.publish("a", Study.file("x", "a", "z = 1", columns, ""), cells, false);
    study.publish(
        "a", Study.file("m", "a", "z = 1; s = 2", columns, "analysts = ['master']"), cells, false);
    String text =
        study
            .plan("other", Study.compute("x*m", Study.input("x", false), Study.input("m", false)))
            .file()
            .text();
    assertThatThrownBy(
            () ->
                Helper.of(
                    bed.identity("w4"),
                    bed.node("w4").service.datasets.shelf,
                    bed.identity("other").self(),
                    text))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("other may not ask");
  }

  @Test
  void aPublicationWhosePlanWouldLeakIsRefusedByWhoeverReadsIt() {
    Publication honest =
        peers
            .study()
            .as("a", clerk -> clerk.require(clerk.read(List.of("v"), false), "v"))
            .latest();
    StoredPlan plan = honest.plan().orElseThrow();
    StoredPlan leaking =
        plan.toBuilder().setPrimes(0, plan.getPrimes(0).toBuilder().setPoints(3, 0)).build();
    Base64.Encoder base64 = Base64.getEncoder();
    assertThatThrownBy(
            () ->
                Publication.parse(
                    honest
                        .text()
                        .replace(
                            base64.encodeToString(plan.toByteArray()),
                            base64.encodeToString(leaking.toByteArray()))))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("its share would be the data itself");
  }
}
