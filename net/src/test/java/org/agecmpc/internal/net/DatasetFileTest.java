package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Policy;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatasetFileTest {

  private static final Path FIXTURE = Path.of("src/test/resources/datasets/version-1/visits.toml");

  private static final String SMALL =
      """
      name = "Clinic"
      sources = ["a", "b"]
      rows = 10
      [columns]
      x = { type = "number", bound = 10 }
      """;

  @Test
  void aFileOfVersion1KeepsItsMeaningAndItsText() throws IOException {
    DatasetFile file = DatasetFile.read(FIXTURE);

    assertThat(file.text()).isEqualTo(Files.readString(FIXTURE));
    assertThat(file.z()).hasValue(1);
    assertThat(file.spares()).isEqualTo(1);
    assertThat(file.schema().keys())
        .containsExactly(
            new DatasetKey(List.of("id"), ReadRules.Keys.JOINED, 5),
            new DatasetKey(List.of("id", "seen on"), ReadRules.Keys.JOINED_EXACTLY, 1));
    assertThat(file.schema().schema().attributes())
        .containsExactly(
            new Attribute("id", new Type.Key()),
            new Attribute("seen on", new Type.Day()),
            new Attribute("weight", new Type.Decimal(1, BigInteger.valueOf(10_000)), true),
            new Attribute("change", new Type.Decimal(12, BigInteger.TEN.pow(11))),
            new Attribute("smoker", new Type.Bool(), true),
            new Attribute("died", new Type.Bool()),
            new Attribute("ward", new Type.Level(List.of("Süd", "A \"1\"", "250.0"))));
    assertThat(file.rules().missingIn()).isEqualTo(Map.of("weight", Set.of("0")));
    assertThat(file.policy())
        .isEqualTo(
            new Policy(
                List.of("ada", "bo"),
                Set.of(Policy.Kind.TABLES, Policy.Kind.FITS),
                List.of("argmax(X*visits)"),
                List.of("insurer"),
                10,
                OptionalInt.empty(),
                OptionalInt.of(100),
                Optional.of(LocalDate.of(2099, 12, 31)),
                Optional.empty(),
                OptionalInt.empty()));
  }

  @Test
  void sourcesAgreeWhateverTheirPoliciesAndWordsForGaps() {
    DatasetFile plain = new DatasetFile("a.toml", SMALL);
    DatasetFile other =
        new DatasetFile("b.toml", "na = ['x']\ns = 1\n" + SMALL + "[policy]\nallow = 'fits'");

    assertThat(other.text()).isNotEqualTo(plain.text());
    assertThat(other.schemaText())
        .isEqualTo(plain.schemaText())
        .isEqualTo(
            """
            name = "clinic"
            sources = ["a", "b"]
            rows = 10

            [columns]
            x = { type = "number", decimals = 0, bound = 10 }
            """);
  }

  @Test
  void aDescriptionTakesAPlanAboveItAndAPolicyBelow() {
    DatasetSchema schema = DatasetFile.read(FIXTURE).schema();
    DatasetFile bare = DatasetFile.of("v.toml", schema);
    DatasetFile full =
        new DatasetFile("v.toml", "z = 2\n" + bare.description() + "[policy]\nmin-count = 7");

    assertThat(bare.policy().allow()).isEmpty();
    assertThat(bare.policy().minCount()).isEqualTo(5);
    assertThat(full.schema()).isEqualTo(schema);
    assertThat(full.z()).hasValue(2);
    assertThat(full.policy().minCount()).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          s = 2       |                                | s is above 1
          room = 64   |                                | room is for a matrix that is stored coded
          version = 2 |                                | upgrade cmpc
          allow = 'fits' |                             | allow is not a setting
          na-in.y = '9' |                              | na-in.y is not under [columns]
          pad = false | [policy];epsilon = 3           | epsilon would hide nobody
          | [policy];rows-per-key = 4                  | rows-per-key limits
          | [policy];min-sources = 0                   | min-sources must be a whole number
          | [policy];min-count = 1001                  | from 1 to 1000
          | [policy];mincount = 9                      | mincount is not a setting
          | [policy];analysts = []                     | analysts is empty
          | [policy];allow = ['all']                   | may list only
          | [policy];with = ['@b']                     | without @
          | [policy];expires = 2030-02-30              | must be a day
          | [policy];expires = 2030-02-03T10:00:00     | must be a day
          | min-count = 9                              | columns.min-count must be written as
          | y = { type = 'key' }                       | is in no [[keys]]
          | y = { type = 'date', bound = 3 }           | bound is not a setting
          | y = { type = 'number', bound = 1e1999 }    | past the limit
          | y = { type = 'level', levels = ['a', 'a'] } | has a word twice
          | [[keys]];columns = ['id']                  | not under [columns]
          """)
  void whatCannotBeEnforcedOrUnderstoodIsRefused(
      @Nullable String above, @Nullable String below, String message) {
    String text =
        Objects.toString(above, "") + "\n" + SMALL + Objects.toString(below, "").replace(';', '\n');

    assertThatThrownBy(() -> new DatasetFile("a.toml", text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLongOrWideFileIsRefused() {
    String levels =
        IntStream.range(0, 1000).mapToObj(level -> "'" + level + "'").toList().toString();

    assertThatThrownBy(() -> withColumns(11, "{ type = 'level', levels = " + levels + " }"))
        .hasMessageContaining("past the limit of 10000");
    assertThatThrownBy(() -> withColumns(9000, "{ type = 'number', bound = 1 }"))
        .hasMessageContaining("256 KiB");
  }

  private static DatasetFile withColumns(int count, String line) {
    return new DatasetFile(
        "a.toml",
        SMALL
            + IntStream.range(0, count)
                .mapToObj(at -> "c" + at + " = " + line + "\n")
                .collect(Collectors.joining()));
  }
}
