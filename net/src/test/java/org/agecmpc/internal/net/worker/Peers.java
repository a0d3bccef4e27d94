package org.agecmpc.internal.net.worker;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.stats.Moments;

/** A study whose workers lose their disks, lag and lie. */
record Peers(Study study) implements AutoCloseable {
  static final Object[][] OLD = Study.rows(1, 0, 60);
  static final Object[][] NEW = Study.rows(2, 20, 70);
  static final Question SUM = Study.covariance(Study.input("one", false, "y"));

  Peers(Path directory, int workers) throws IOException {
    this(new Study(directory, workers));
  }

  DatasetService of(String worker) {
    return study.bed.node(worker).service.datasets;
  }

  <T> T look(String worker, Function<Ledger, T> reader) {
    return Shelves.look(study.bed.node(worker), reader);
  }

  /** The version of a data set at a worker, or nothing if it has no rows there. */
  String version(String worker, String name) {
    return look(
        worker,
        ledger ->
            ledger
                .catalog()
                .find(name)
                .filter(one -> !one.uploads().isEmpty())
                .map(Dataset::version)
                .orElse(""));
  }

  Set<LedgerEntry> entries(String worker) {
    return look(worker, Ledger::entries).stream().map(Ledger::timeless).collect(Collectors.toSet());
  }

  /** Writes an entry past the workers' desks, as liars would. */
  void forge(LedgerEntry.Builder entry, String... liars) throws IOException {
    for (String liar : liars) {
      of(liar).shelf.add(entry.build());
    }
  }

  /**
   * Makes passes until one has read all running peers, which a busy machine may keep the first from
   * doing.
   */
  void catchUp(String worker) throws IOException {
    int down = study.bed.identity(worker).cluster().workers().size() - study.bed.nodes().size();
    for (int tries = 0; of(worker).catchUp.pass().failures().size() > down; tries++) {
      assertThat(tries).isLessThan(20);
    }
  }

  void wipe(String worker) throws IOException {
    study.bed.stop(worker);
    MoreFiles.deleteRecursively(study.bed.data(worker), RecursiveDeleteOption.ALLOW_INSECURE);
  }

  void restore(String worker) {
    restore(worker, Duration.ofSeconds(60));
  }

  void restore(String worker, Duration limit) {
    study.bed.restore(worker, limit);
  }

  /** Uploads rows to "one", and returns the entry that would publish them. */
  LedgerEntry.Builder stage(String source, Object[][] rows, boolean append) {
    DatasetFile file = Study.file("one", source, "", Study.COLUMNS, Study.OPEN);
    return study.as(
        source,
        clerk -> {
          Publication publication =
              Publication.of(
                  file,
                  study.bed.identity(source),
                  rows.length,
                  append,
                  System.currentTimeMillis());
          try (OwnRows own = Study.read(file, rows);
              Session session =
                  clerk.open(
                      Contract.of(publication.job(), study.bed.identity(source).cluster()))) {
            new Uploader(session, 0).submit(own);
          }
          String commit =
              study
                  .bed
                  .node("w1")
                  .service
                  .store
                  .state(study.bed.identity(source).self(), publication.id(), publication.job())
                  .getCommits(0);
          return published(publication, commit);
        });
  }

  static LedgerEntry.Builder published(Publication publication, String commit) {
    return LedgerEntry.newBuilder().setPublished(publication.entry(commit));
  }

  /** All that a worker holds of a data set: its cells in each prime, and the bytes of its keys. */
  List<String> shares(String worker, String name) {
    HeldDataset held =
        of(worker).shelf.read(look(worker, ledger -> ledger.catalog().find(name).orElseThrow()));
    List<String> all = new ArrayList<>();
    for (HeldDataset.Upload upload : held.uploads()) {
      int rows = upload.cells().rows();
      for (Field field : held.basis().fields()) {
        int[] cells = new int[rows * upload.cells().columns()];
        upload.cells().residues(field, 0, rows, cells);
        all.add(Arrays.toString(cells));
      }
      for (KeyShares key : upload.keys()) {
        byte[] bytes = new byte[16 * rows];
        key.read(0, rows, bytes);
        all.add(Arrays.toString(bytes));
      }
    }
    return all;
  }

  /** Asks for the sum of squares of y in "one", and holds it against these rows. */
  void assertAnswers(Object[][]... parts) {
    List<BigDecimal> y =
        Stream.of(parts).flatMap(Arrays::stream).map(row -> (BigDecimal) row[2]).toList();
    Moments found = study.ask(SUM).as(Moments.class);
    assertThat(found.count()).isEqualTo(y.size());
    assertThat(found.sums().get(1, 1))
        .isEqualByComparingTo(
            y.stream().map(one -> one.pow(2)).reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  @Override
  public void close() {
    study.close();
  }
}
