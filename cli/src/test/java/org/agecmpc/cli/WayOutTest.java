package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agecmpc.cli.python.KeywordWording;
import org.agecmpc.cli.text.FlagWording;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.net.config.JobWording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One message of core, in the words of each front end. */
class WayOutTest {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void everySettingIsAFlagAndAKeyword(Setting setting) throws IOException {
    String flag = new FlagWording().apply(setting.toString());
    assertThat(ROOT.resolve("cli/api/flags.txt")).content().containsPattern(flag + "(?![\\w-])");
    String keyword = new KeywordWording().apply(setting.toString()).split("=", -1)[0];
    Path python = ROOT.resolve("python/src/age_cmpc");
    String keywords =
        Files.readString(python.resolve("_options.py"))
            + Files.readString(python.resolve("_statistics.py"));
    assertThat(keywords.lines().map(String::strip).filter(line -> line.startsWith(keyword + ": ")))
        .as(keyword)
        .isNotEmpty();
  }

  @Test
  void eachFrontEndWritesAValueItsOwnWay() {
    String message =
        "`x` is empty; pass " + Setting.MISSING.to("drop") + " or " + Setting.NA.to("");
    assertThat(new FlagWording().apply(message))
        .isEqualTo("`x` is empty; pass --missing drop or --na \"\"");
    assertThat(new KeywordWording().apply(message))
        .isEqualTo("`x` is empty; pass missing=\"drop\" or na=[]");
    assertThat(JobWording.ALONE.apply(message))
        .isEqualTo(
            "`x` is empty; set missing = \"drop\" in the job file or na = [] in the job file");
  }

  @Test
  void theAdviceOnAJobIsALineOfItsFile() throws IOException {
    String job =
        """
        version = 2
        name = 'levels'
        compute = "A'*A"
        [inputs.A]
        source = 'a'
        rows = 9
        columns = ['ward']
        levels = { ward = ['east', 'west'] }
        bound = 1
        """;
    Path file = Files.writeString(directory.resolve("job.toml"), job);
    Path cluster = directory.resolve("cluster.toml");
    cmpc("cluster init --workers 3 --sources a", directory);
    assertThat(cmpc("explain", file, "--cluster", cluster).err())
        .contains("min-count = 1 in the job file")
        .doesNotContain("--", "`");
    Files.writeString(file, "min-count = 1\n" + job);
    Invocation followed = cmpc("explain", file, "--cluster", cluster);
    assertThat(followed.exit()).as(followed.err()).isZero();
  }
}
