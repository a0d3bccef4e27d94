package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterFileTest {
  @TempDir static Path directory;
  private static String plain;

  @BeforeAll
  static void writeFiveWorkers() throws IOException {
    plain = Files.readString(new Testbed(directory, 5).file);
  }

  private static Membership runBy(String... operators) {
    String text = plain;
    for (int n = 0; n < operators.length; n++) {
      String heading = "[workers.w" + (n + 1) + "]\n";
      text = text.replace(heading, heading + "operator = '" + operators[n] + "'\n");
    }
    return Membership.parse(text);
  }

  private static String job(String settings) {
    long[][] a = new long[2][2];
    return Testbed.job("größe", "compute = \"A'*B\"; scheme = 'bgw'; " + settings, a, a);
  }

  private static int workers(Membership cluster, String settings) {
    return Contract.of(new JobFile("job.toml", job(settings)), cluster).workers().size();
  }

  @Test
  void anOperatorOfMoreThanZWorkersIsRefusedHoweverItIsSpelt() {
    Membership cluster = runBy("St. Mary", "gym", "st mary ");
    assertThatThrownBy(() -> workers(cluster, "z = 1"))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("\"St. Mary\" runs 2", "(w1, w3)", "z = 1", "raise z to 2");
    assertThat(workers(cluster, "z = 2")).isEqualTo(5);
    for (Membership capitals :
        List.of(runBy("Klinikum Gießen", "KLINIKUM GIESSEN"), runBy("İzmir", "izmir"))) {
      assertThatThrownBy(() -> workers(capitals, "z = 1")).isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void sparesCountAgainstTheirOperatorButUnusedWorkersDoNot() {
    Membership cluster = runBy("clinic", "gym", "insurer", "gym");
    assertThat(workers(cluster, "z = 1")).isEqualTo(3);
    assertThatThrownBy(() -> workers(cluster, "z = 1; spares = 1"))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("(w2, w4)");
  }

  @Test
  void partiesMustAgreeOnTheOperatorsAndACopyKeepsThem() {
    Membership cluster = runBy("the \"clinic\"", "gym");
    assertThat(cluster.digest())
        .isNotIn(runBy().digest(), runBy("gym", "gym").digest())
        .isEqualTo(Membership.parse(cluster.text()).digest());
    assertThatThrownBy(() -> runBy(" "))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("workers.w1.operator must name");
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "1, 1", "2, 1", "3, 0"})
  void theLargestZLeavesRoomForTheSpares(int spares, int z) {
    assertThat(runBy().largestZ(spares)).isEqualTo(z);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-8"})
  void filesFromPowerShellMeanTheSame(String charset) throws IOException {
    assertThat(Membership.read(windows(plain, charset)).digest()).isEqualTo(runBy().digest());
    assertThat(JobFile.read(windows(job("z = 1"), charset)).text())
        .isEqualTo(new JobFile("job.toml", job("z = 1")).text());
  }

  @Test
  void aFileInTwoEncodingsIsRefusedWithTheCause() throws IOException {
    Path file = windows("name = 'mixed'\n", "UTF-8");
    Files.writeString(file, "z = 1\n", StandardCharsets.UTF_16LE, StandardOpenOption.APPEND);
    assertThatThrownBy(() -> JobFile.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("not text in one encoding");
  }

  private static Path windows(String text, String charset) throws IOException {
    return Files.writeString(
        directory.resolve("windows.toml"),
        "\uFEFF" + text.replace("\n", "\r\n"),
        Charset.forName(charset));
  }
}
