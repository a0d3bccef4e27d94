package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reading flags, through a whole command. */
class ReadingTest {
  @TempDir Path directory;

  private record Outcome(int exit, String out, String err) {}

  private static Outcome multiply(String input, String... args) {
    InputStream in = System.in;
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    ByteArrayOutputStream warned = new ByteArrayOutputStream();
    System.setIn(new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)));
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(warned, true, StandardCharsets.UTF_8));
    try {
      int exit =
          Main.run(Stream.concat(Stream.of("multiply"), Stream.of(args)).toArray(String[]::new));
      return new Outcome(
          exit, printed.toString(StandardCharsets.UTF_8), warned.toString(StandardCharsets.UTF_8));
    } finally {
      System.setIn(in);
      System.setOut(out);
      System.setErr(err);
    }
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text).toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2019;2020/1;2/3;5 | --header yes | 31,52",
        "x;y/1,234;1/2;NA | --decimal-mark comma --missing zero | 21.234,1",
        "x:y/kg:cm/1:2/3:4 | --skip-rows 1 --delimiter : | 31,42",
        "id,x/p,1/q,2/Total,3 | --index yes --totals skip | 21",
        "x,y/1,2/3,4 | --encoding latin1 --delimiter comma | 31,42"
      })
  void eachFlagSettlesOneFileAndLeavesTheOther(String text, String flags, String product)
      throws IOException {
    String messy = file("messy.csv", text.replace('/', '\n'));
    List<String> args = new ArrayList<>(List.of("-", messy, "--no-labels"));
    Stream.of(flags.split(" "))
        .map(word -> word.startsWith("--") ? word : messy + "=" + word)
        .forEach(args::add);
    Outcome outcome = multiply("1\n10\n", args.toArray(String[]::new));
    assertThat(outcome.out()).as(outcome.err()).isEqualTo(product + "\n");
    assertThat(outcome.err()).contains("standard input: no header", "messy.csv: header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--missing=mean",
        "--header=maybe",
        "--skip-rows=-1",
        "--delimiter=7",
        "--decimal-mark=;",
        "--encoding=none"
      })
  void aWrongValueNamesItsFlag(String flag) {
    Outcome outcome = multiply("1", "-", "-", flag);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains(flag.substring(0, flag.indexOf('=')));
  }

  @Test
  void aFlagForAFileThatIsNoInputIsRefused() {
    Outcome outcome = multiply("1", "-", "-", "--header", "misspelled.csv=yes");
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains("misspelled.csv");
  }

  @Test
  void aFileMayBeSpelledAnotherWayInAFlag() throws IOException {
    String years = file("years.csv", "2019,2020\n1,2\n");
    assertThat(
            multiply("3", "-", years, "--no-labels", "--header", directory + "/./years.csv=yes")
                .out())
        .isEqualTo("3,6\n");
  }

  @Test
  void aBadCellLeavesTheOutputAsItWas() throws IOException {
    String output = file("y.csv", "old");
    Outcome outcome = multiply("1\n2\n", "-", file("b.csv", "mass\n1\nNA\n"), "-o", output);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains("b.csv row 3, column \"mass\": \"NA\" is not a number");
    assertThat(Path.of(output)).hasContent("old");
  }

  @Test
  @Tag("shared")
  void penguinsAreExactWithMissingCellsAsZero() throws IOException {
    Path penguins = Path.of(System.getProperty("shared.dir"), "data", "penguins.csv");
    List<String[]> rows =
        Files.readAllLines(penguins).stream()
            .skip(1)
            .map(line -> line.replace("NA", "0").split(","))
            .toList();
    StringBuilder expected = new StringBuilder();
    for (int a = 2; a < 6; a++) {
      for (int b = 2; b < 6; b++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (String[] row : rows) {
          sum = sum.add(new BigDecimal(row[a]).multiply(new BigDecimal(row[b])));
        }
        expected.append(sum.stripTrailingZeros().toPlainString()).append(b == 5 ? '\n' : ',');
      }
    }
    assertThat(
            multiply(
                    "",
                    penguins.toString(),
                    penguins.toString(),
                    "--columns-a=3-6",
                    "--columns-b=3-6",
                    "--missing=zero",
                    "--no-labels")
                .out())
        .isEqualTo(expected.toString());
  }
}
