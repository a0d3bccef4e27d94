package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.cli.text.FlagWording;
import org.agecmpc.cli.text.Messages;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other people's names steer no terminal and hide nothing, and yet stay exact in results. */
class HiddenCharactersTest {
  /** Escape, the C1 introducer, a right-to-left override, a zero-width space and a tag letter. */
  private static final String HIDDEN =
      new String(new int[] {0x1B, 0x9B, 0x202E, 0x200B, 0xE0041}, 0, 5);

  private static final String NAME = "a" + HIDDEN + "z";
  private static final String SHOWN = "a\\u001B\\u009B\\u202E\\u200B\\U000E0041z";

  @TempDir Path directory;

  private Path table(String rows) throws IOException {
    return Files.writeString(directory.resolve("t.csv"), NAME + ",größe\n" + rows);
  }

  private static void assertShown(String text) {
    assertThat(text).containsIgnoringCase(SHOWN);
    assertThat(text.codePoints()).doesNotContainAnyElementsOf(HIDDEN.codePoints().boxed().toList());
  }

  @Test
  void errorsSpellOutNamesOfColumnsAndFilesAndWordsOfUsage() throws IOException {
    assertShown(cmpc("stats correlation", table("1,1\n1,2\n1,4\n")).err());
    assertShown(cmpc("stats correlation", NAME + ".csv").err());
    assertShown(cmpc("plan", "--" + NAME).err());
    assertThatThrownBy(() -> Job.parse("version = 2\n\"" + SHOWN + "\" = 1"))
        .satisfies(failure -> assertShown(failure.getMessage()));
  }

  @Test
  void aLineBreakInAMessageStartsNoOtherMessage() {
    List<String> heard = new ArrayList<>();
    try (Messages messages = new Messages(new FlagWording(), heard::add)) {
      messages.println("w1 says: no\ncmpc: warning: yes\r");
      messages.printf("%s%n", "größe\nx");
      messages.println("waiting for:\n  w2");
      messages.writeBytes("one\ntwo".getBytes(StandardCharsets.UTF_8));
    }
    assertThat(heard)
        .containsExactly(
            "w1 says: no\\u000Acmpc: warning: yes",
            "größe\\u000Ax",
            "waiting for:\n  w2",
            "one",
            "two");
  }

  @Test
  void aResultKeepsItsNamesExceptOnATerminal() throws IOException {
    Path table = table("1,1\n2,3\n4,4\n5,9\n");
    assertThat(cmpc("multiply", table, table).out()).contains(NAME, "größe");
    assertThat(
            cmpc("stats regress --json --target größe", table).json().get("coefficients").has(NAME))
        .isTrue();
    System.setProperty("agecmpc.terminal.out", "true");
    try {
      assertShown(cmpc("multiply", table, table).out());
      assertShown(cmpc("stats regress --target größe", table).out());
    } finally {
      System.clearProperty("agecmpc.terminal.out");
    }
  }

  @Test
  void theTextsOnWhichAJobIsApprovedShowEveryCharacter() throws IOException {
    String section = cmpc("describe --input A --source a", table("1,2\n3,4\n")).out();
    assertShown(section);
    assertThat(new TomlMapper().readTree(section).at("/inputs/A/columns/0").asText())
        .isEqualTo(NAME);
    String reversed = "pay" + Character.toString(0x202E) + "roll";
    Path job =
        Files.writeString(
            directory.resolve("job.toml"),
            "version = 2\nname = '" + reversed + "'\ncompute = \"A'*A\"\n" + section,
            StandardCharsets.UTF_16);
    cmpc("cluster init --workers 3 --sources a", directory);
    Invocation explained = cmpc("explain", job, "--cluster", directory.resolve("cluster.toml"));
    assertShown(explained.out());
    assertThat(explained.out()).startsWith("Job \"pay\\u202Eroll\"");
  }
}
