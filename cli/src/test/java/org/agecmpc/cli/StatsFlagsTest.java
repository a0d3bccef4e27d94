package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command says about groups, weights and minimum counts. */
class StatsFlagsTest {
  @TempDir Path directory;
  private Path file;

  @BeforeEach
  void write() throws IOException {
    file =
        Files.writeString(
            directory.resolve("staff.csv"),
            "site,pay,ill,w\nn,1,no,1\nn,2,no,2\nn,3,no,0\nn,4,yes,1\nn,5,no,1\ns,9,no,1\nn,3,no,1\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "table --by site --columns pay | 2 | --columns leaves out \"site\"",
        "table --by city --columns pay | 2 | no column \"city\"",
        "table --weights w | 2 | --weights belongs to",
        "covariance --by site | 2 | --by belongs to table",
        "regress --target pay --columns pay,site | 2 | --categories",
        "regress --target pay --columns pay,site --categories site | 4 | \"site=s\"",
        "regress --target pay --columns pay,ill --categories ill | 4 | level \"ill=",
        "covariance --columns pay --min-count 50 | 0 | --min-count had no effect",
        "covariance --columns pay,w --weights w | 0 | row count (6), the total weight, the weighted",
        "table --by site | 0 | of 1 cell; of 1 cell it learned only that the count is under 5",
        "table --by site --categories ill | 0 | \"ill\" forms no groups",
      })
  void theCommandSaysWhatItRefusedOrReleased(String line, int exit, String words) {
    Invocation run = cmpc("stats " + line, file);
    assertThat(run.err()).contains(words);
    assertThat(run.exit()).isEqualTo(exit);
    assertThat(run.out().isEmpty()).isEqualTo(exit != 0);
  }

  @Test
  void describeProposesLevels() {
    Invocation run = cmpc("describe --categories site", file);
    assertThat(run.out()).contains("levels.site = [\"n\", \"s\"]", "bound = 10");
    assertThat(run.err()).contains("the levels are public");
  }
}
