package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.agecmpc.internal.net.records.SubmitRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JVM's flight recorder is the witness of each sync, and a worker's spool of the deletion. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class DurableResultTest {
  private static final String SYNCS =
      """
      <configuration version="2.0"><event name="jdk.FileForce">
      <setting name="enabled">true</setting><setting name="threshold">0 ns</setting>
      </event></configuration>
      """;

  @TempDir static Path directory;
  private static Processes cluster;

  @BeforeAll
  static void start() throws Exception {
    cluster = new Processes(directory, 3, 60);
    cluster.revive();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"named", "redirected"})
  void theResultIsKeptDurablyBeforeTheWorkersDeleteTheJobAndItsOutputIsSynced(String how)
      throws Exception {
    Sample sample = Sample.write(directory, how, "scheme = 'bgw'; z = 1", 4, 2);
    sample.submit(cluster);
    Path spool = spoolOfTheJob();
    Path folder = Files.createDirectory(directory.resolve(how)).toRealPath();
    Path result = folder.resolve("result.csv");
    Path recording = directory.resolve(how + ".jfr");
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.add(
        "-XX:StartFlightRecording:filename="
            + recording
            + ",settings="
            + Files.writeString(directory.resolve("syncs.jfc"), SYNCS));
    line.addAll(List.of("-Xlog:jfr+startup=off", "-XX:TieredStopAtLevel=1", "-cp"));
    line.addAll(List.of(System.getProperty("java.class.path"), Main.class.getName(), "collect"));
    line.addAll(List.of("" + sample.job(), "--cluster", "" + cluster.cluster, "--name", "master"));
    ProcessBuilder collect =
        new ProcessBuilder(line).redirectError(directory.resolve("log").toFile());
    if (how.equals("named")) {
      collect.command().addAll(List.of("-o", result.toString()));
    } else {
      collect.redirectOutput(result.toFile());
    }
    assertThat(collect.start().waitFor()).as(Files.readString(directory.resolve("log"))).isZero();

    assertThat(result).hasContent(Sample.csv(Sample.product(sample.a(), sample.b())));
    assertThat(spool).doesNotExist();
    // A file's time may lag behind the clock by one tick of the kernel.
    Instant deleted = Files.getLastModifiedTime(cluster.data(1)).toInstant().plusMillis(10);
    List<RecordedEvent> syncs = RecordingFile.readAllEvents(recording);
    Path kept = directory.resolve("keys/master.results");
    assertThat(syncs)
        .filteredOn(sync -> sync.getEndTime().isBefore(deleted))
        .extracting(
            sync -> String.valueOf(sync.getString("path")).replaceAll("\\.\\d+\\.draft$", "draft"))
        .containsSubsequence(kept.resolve("draft").toString(), kept.toString());
    assertThat(syncs)
        .extracting(sync -> sync.getString("path"))
        .containsSubsequence(how.equals("named") ? result.toString() : null, folder.toString());
  }

  @Test
  void aNewRecordsFolderIsSynced() throws Exception {
    Path folder = Files.createDirectory(directory.resolve("records")).toRealPath();
    Path dump = directory.resolve("record.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.FileForce").withoutThreshold();
      recording.start();
      SubmitRecord.at(folder.resolve("new.jsonl")).check();
      recording.dump(dump);
    }
    assertThat(RecordingFile.readAllEvents(dump))
        .extracting(sync -> sync.getString("path"))
        .contains(folder.toString());
  }

  private static Path spoolOfTheJob() throws Exception {
    try (var files =
        Files.find(cluster.data(1), 2, (file, unused) -> file.endsWith("input-0.commit"))) {
      return files.findFirst().orElseThrow();
    }
  }
}
