package org.agecmpc.internal.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.Tables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitLogTest {
  @TempDir Path folder;

  /** Writes a part whose one cell is the number of its write, and returns its name in quotes. */
  private String part(int write) {
    String name = "part-0-tid-" + write + "-c000.parquet";
    Tables.write(
        Matrix.of(new long[][] {{write}}).withColumnNames("v"), folder.resolve(name), true);
    return '"' + name + '"';
  }

  private void commit(int write, String added, String removed) throws IOException {
    Files.writeString(
        folder.resolve("_committed_" + write),
        "{\"added\":[" + added + "],\"removed\":[" + removed + "]}");
  }

  private Read read() {
    return Read.file(folder, Read.DEFAULTS);
  }

  @Test
  void failedAndReplacedWritesAreLeftOutAndCounted() throws IOException {
    part(1);
    String replaced = part(2);
    commit(2, replaced, "");
    commit(3, part(3), replaced);
    part(4);
    Files.createFile(folder.resolve("_started_4"));
    Files.writeString(folder.resolve("part-1-tid-3-retried.parquet"), "cut sh");
    assertThat(read().shown()).isEqualTo("v: 1 / 3");
    assertThat(read().remarks()).contains("3 uncommitted or replaced parts left out");
  }

  @Test
  void aFolderWithoutAWholeCommitIsRefused() throws IOException {
    String first = part(1);
    Files.createFile(folder.resolve("_started_1"));
    assertThatThrownBy(this::read).hasMessageContaining("no committed part");
    Files.writeString(folder.resolve("_committed_1"), "{\"added\":[");
    assertThatThrownBy(this::read).hasMessageContaining("\"_committed_1\" is damaged");
    commit(1, first + ",\"lost.parquet\"", "");
    assertThatThrownBy(this::read).hasMessageContaining("lacks the part \"lost.parquet\"");
  }

  @Test
  void aStreamsFolderHoldsWhatItsLogLists() throws IOException {
    Path log = Files.createDirectory(folder.resolve("_spark_metadata"));
    String entry = "v1\n{\"path\":\"file:///elsewhere/%s,\"action\":\"add\"}";
    Files.writeString(log.resolve("9.compact"), entry.formatted(part(1).substring(1)));
    Files.writeString(log.resolve(".10.tmp"), entry.formatted(part(2).substring(1)));
    Files.writeString(log.resolve("10"), entry.formatted(part(3).substring(1)));
    assertThat(read().shown()).isEqualTo("v: 1 / 3");
  }
}
