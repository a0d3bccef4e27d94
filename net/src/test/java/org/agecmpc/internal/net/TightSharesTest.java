package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Large uploads, in no more bits than the result needs. */
class TightSharesTest {
  private static final int ROWS = 45_001;
  private static final long[][] A = Testbed.random(1, ROWS, 7);
  private static final long[][] B = Testbed.random(2, ROWS, 3);

  private Testbed bed;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3).startAll();
  }

  @AfterEach
  void stop() {
    bed.close();
  }

  private static String job(int version, long[][] a, long[][] b) {
    return Testbed.job(
        "tight", "version = " + version + "; compute = \"A'*B\"; scheme = 'bgw'; z = 1", a, b);
  }

  /** The result lies within ±45,001·10¹², which takes 57 bits, and so three primes. */
  @ParameterizedTest
  @CsvSource({"1, 3, 72", "2, 2, 57"})
  void workersStoreWhatThePlanSays(int version, int copies, int bits) throws IOException {
    String job = job(version, A, B);
    bed.submit(job, A, B);
    long stored = 0;
    for (String worker : List.of("w1", "w2", "w3")) {
      for (Path part : bed.files(worker, ".part")) {
        long size = Files.size(part);
        stored += size - 4 * ((size + 16_387) / 16_388);
      }
    }
    assertThat(stored).isEqualTo(bed.contract(job).protocol().uploadBytes());
    assertThat(stored - 10L * ROWS * copies * bits / 8).isBetween(0L, 500L);
    assertResult(job, A, B);
  }

  @Test
  void theLargestResultOfEitherSignDoesNotWrapAround() {
    // 2·36,028·10¹² is within 0.003% of 2⁵⁶.
    long[][] a = new long[36_028][];
    long[][] b = new long[a.length][];
    for (int row = 0; row < a.length; row++) {
      a[row] = new long[] {1_000_000, -1_000_000, 0, 1, 2, 3, 4, 5};
      b[row] = new long[] {1_000_000};
    }
    String job = job(2, a, b);
    assertThat(bed.contract(job).plan().isTight()).isTrue();
    bed.submit(job, a, b);
    assertResult(job, a, b);
  }

  @Test
  void partsMayStartAndEndAtAnyRow() {
    String job = job(2, A, B);
    Contract contract = bed.contract(job);
    Sharing sharing = contract.plan().sharingsOf(0).get(0);
    String attempt = Texts.freshId();
    List<SentPart> parts = new ArrayList<>();
    try (Session source = bed.session("a", job, 60);
        StoredTable table =
            StoredTable.read(
                new MatrixTable("A", Matrix.of(A), false), contract.job().declarations().get(0))) {
      Uploader uploader = new Uploader(source, 0);
      for (var ranges :
          List.of(
              List.of(
                  Uploader.range(sharing, 20_000, ROWS - 20_000), Uploader.range(sharing, 0, 3)),
              List.of(Uploader.range(sharing, 3, 4097), Uploader.range(sharing, 4100, 15_900)))) {
        parts.add(uploader.send(attempt, ranges, table, Set.of(0, 1, 2)));
      }
      uploader.commit(attempt, parts);
    }
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(B));
    assertResult(job, A, B);
  }

  /** A band of A has 4,096 rows of 7 cells, and there are three workers. */
  @Test
  void aSourceAsksForRoomForEachWorkersBand() {
    assertThat(bed.contract(job(2, A, B)).sourceMemory(0))
        .isGreaterThanOrEqualTo(bed.contract(job(1, A, B)).sourceMemory(0) + 2 * 3 * 4096 * 7 * 3);
  }

  private void assertResult(String job, long[][] a, long[][] b) {
    assertThat(Testbed.longs(bed.party("master").collect(Job.parse(job))))
        .isDeepEqualTo(Testbed.product(a, b));
  }
}
