package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo, as a process with nothing but a class path. */
@Tag("slow")
class DemoCommandTest {
  @TempDir Path temporary;
  @TempDir Path logs;

  private Process start() throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + temporary,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "demo")
        .redirectErrorStream(true)
        .redirectOutput(logs.resolve("out").toFile())
        .start();
  }

  private String output() throws IOException {
    return Files.readString(logs.resolve("out"));
  }

  @Test
  void itFindsTheRuleBehindItsTablesAndLeavesNothing() throws Exception {
    int exit = start().waitFor();
    assertThat(exit).as(output()).isZero();
    List<String> visits = output().lines().filter(line -> line.startsWith("     visits ")).toList();
    assertThat(visits).as("on files, on data sets, and without bmi").hasSize(3);
    assertThat(visits.get(1)).isEqualTo(visits.get(0)).isNotEqualTo(visits.get(2));
    assertThat(Double.valueOf(visits.get(1).strip().split(" +", -1)[1])).isCloseTo(-8, within(0.5));
    assertThat(output())
        .containsSubsequence("awaits the approval of insurer", "answered (approved by insurer)");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aSignalEndsItsWorkersAndRemovesItsFolder() throws Exception {
    Process demo = start();
    Processes.await("three workers run", () -> demo.children().count() >= 3 || !demo.isAlive());
    List<ProcessHandle> workers = demo.children().toList();
    demo.destroy();
    demo.waitFor();
    assertThat(workers).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    assertThat(temporary).isEmptyDirectory();
    assertThat(output()).doesNotContain("\tat ");
  }
}
