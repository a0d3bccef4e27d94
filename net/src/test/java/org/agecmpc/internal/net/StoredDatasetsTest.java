package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.spool.LedgerFile;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.DatasetInfo;
import org.agecmpc.net.Datasets;
import org.agecmpc.net.Input;
import org.agecmpc.net.QueryInfo;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Data sets, policies and ledgers as a release left them in its workers' directories. */
class StoredDatasetsTest {
  @TempDir Path copy;

  private final List<WorkerServer> workers = new ArrayList<>();

  @AfterEach
  void stop() {
    workers.forEach(WorkerServer::close);
  }

  private Cluster start(String release) throws IOException {
    Cluster cluster =
        Cluster.read(Testbed.copyCluster(Path.of("src/test/resources/datasets", release), copy));
    for (int n = 1; n <= 3; n++) {
      workers.add(cluster.party("w" + n).serve(copy.resolve("data/w" + n)));
    }
    return cluster;
  }

  @Test
  void sharesApprovalsAndCountsOfVersion1StillHold() throws IOException {
    Cluster cluster = start("version-1");
    Datasets analyst = cluster.party("master").datasets();
    Datasets owner = cluster.party("a").datasets();
    Options options = Options.defaults().withMissingDropped();
    Input one = Input.dataset("one").withKey("id");
    Input two = Input.dataset("two").withKey("id").withColumns("y");
    assertThat(analyst.list()).extracting(DatasetInfo::name).containsExactly("one", "two");
    assertThat(owner.ledger("one"))
        .extracting(QueryInfo::outcome)
        .containsExactly("answered", "approved", "denied");

    // Row n has x = n/4 unless 5 divides n, and y = n. One has the rows 0 to 29, and two 10 to 39.
    assertThat(
            analyst
                .statistics(List.of(one.withColumns("x"), two), Split.COLUMNS, "", options)
                .count())
        .isEqualTo(16);
    Matrix product = analyst.compute("A'*B", Map.of("A", one.withColumns("y"), "B", two), options);
    assertThat(product.get(0, 0))
        .isEqualByComparingTo(BigDecimal.valueOf(IntStream.range(10, 30).map(n -> n * n).sum()));
    Statistics alone =
        analyst.statistics(
            List.of(Input.dataset("one").withColumns("x", "y")), Split.COLUMNS, "", options);
    assertThat(alone.regress("y").coefficients().get("x")).isEqualByComparingTo("4");

    assertThatThrownBy(
            () ->
                analyst.statistics(
                    List.of(Input.dataset("one").withColumns("y")), Split.COLUMNS, "", options))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("queries = 3");
  }

  @Test
  void aBudgetOfVersion1StaysSpentAndItsAnswerStaysTheSame() throws IOException {
    Datasets analyst = start("version-1-budget").party("master").datasets();
    Options options = Options.defaults().withMinCount(1);
    String sql = "SELECT sum(y) FROM one";
    assertThat(analyst.query(sql, 0.625, options).rows().get(0).get(0))
        .isEqualTo(new BigDecimal(-6878));
    assertThat(analyst.list().get(0).epsilonLeft()).contains(new BigDecimal("0.875"));
    assertThatThrownBy(() -> analyst.query(sql, 0.876, options))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("0.875 is left");
  }

  @Test
  void aFleetsLedgerOfVersion1KeepsItsBatchesAndIsWrittenTheSame() throws IOException {
    Path stored = Path.of("src/test/resources/datasets/version-1/fleet.ledger");
    List<LedgerEntry> entries = new LedgerFile(Files.copy(stored, copy.resolve("old"))).read();
    LedgerFile again = new LedgerFile(copy.resolve("new"));
    Ledger ledger = new Ledger();
    List<String> answered = new ArrayList<>();
    for (LedgerEntry entry : entries) {
      ledger.add(entry);
      again.append(entry);
      if (entry.hasCharged()) {
        QueryFile query = QueryFile.parse(entry.getCharged().getQuery());
        answered.addAll(
            Query.datasetsOf(query, ledger.catalog()).orElseThrow().get(0).turnout().used());
      }
    }
    assertThat(copy.resolve("new")).hasSameBinaryContentAs(stored);
    assertThat(answered).containsExactly("s1", "s2", "s3", "s4");

    // Then s1 withdrew, s2, s3 and s5 appended and made a batch, and s4 appended.
    Dataset air = ledger.catalog().find("air").orElseThrow();
    assertThat(air.opening()).isEmpty();
    assertThat(air.usable().uploads())
        .extracting(Upload::source)
        .containsExactly("s2", "s2", "s3", "s3", "s4", "s5");
    assertThat(air.turnout().waiting()).extracting(Upload::source).containsExactly("s4");
  }
}
