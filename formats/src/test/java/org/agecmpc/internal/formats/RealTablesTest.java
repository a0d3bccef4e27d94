package org.agecmpc.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys, levels, truth values and incomplete rows in text. */
class RealTablesTest {
  private static final ReadRules DROP = ReadRules.DEFAULTS.withMissing(ReadRules.Missing.DROP);

  private static List<String> list(String items) {
    return items.isEmpty() ? List.of() : List.of(items.split(","));
  }

  @Test
  void checkedKeysAreNumbersInAnyNotationButCodesAreText() {
    String file = "id;x\n1e+05;1\n7,0;1\n1.000,5;1\n7,000e+00;1\n12E3;1\n120e2;1\n";
    assertThat(Read.text(file, Read.options("key=id")).keys())
        .containsExactly("100000", "7", "1000.5", "7", "12E3", "120e2");
  }

  @Test
  void exactKeysKeepTheirSpaces() {
    ReadOptions exact =
        Read.options("key=id").withRules(DROP.withKeys(ReadRules.Keys.JOINED_EXACTLY));
    assertThat(Read.text("id,x\n a,1\n\"a \",1\n a,\"1\"\n07,1\n", exact).keys())
        .containsExactly("2: a", "2:a ", "2: a", "2:07");
  }

  @Test
  void truthValuesAreNumbersAndNeverAHeader() {
    assertThat(Read.text("a,b\nYes,1\nfalse,TRUE\n", Read.DEFAULTS).shown())
        .isEqualTo("a b: 1 1 / 0 1");
    assertThat(Read.text("yes,no\nno,no\n", Read.DEFAULTS).shown()).isEqualTo("1 0 / 0 0");
    assertThatThrownBy(() -> Read.text("a,b\nred,1\n", Read.DEFAULTS))
        .hasMessageContaining("--categories");
  }

  @Test
  void namesMayHoldCommas() {
    String file = "\"a, b\",c,a,\"c,a\"\n1,2,3,4\n";
    assertThat(Read.text(file, Read.DEFAULTS.withColumns(list("c,a, b"))).shown())
        .isEqualTo("c a, b: 2 1");
    assertThat(Read.text(file, Read.DEFAULTS.withColumns(list("c,a"))).shown())
        .isEqualTo("c a: 2 3");
    assertThat(Read.text(file, Read.DEFAULTS.withColumns(list("\"c,a\""))).shown())
        .isEqualTo("c,a: 4");
  }

  @Test
  void droppedRowsKeepTheirPlaceFarIntoAFile() {
    String file = "x,y\nunknown,unknown\n" + "1,2\n".repeat(300) + ",\n-9,2\n3,4\n";
    ReadOptions options = Read.DEFAULTS.withRules(DROP.withMissingWords(Set.of("unknown", "-9")));
    Read read = Read.text(file, options);
    assertThat(read.shown()).startsWith("x y: 0 0 / 1 2").endsWith("1 2 / 0 0 / 0 0 / 3 4");
    assertThat(read.remarks()).contains("3 incomplete rows dropped");
  }

  /** The counts are those of Python's csv module. */
  @Tag("shared")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "penguins.csv | '' | species,sex,body_mass_g | species,sex | 344 | 333 | species=Adelie species=Chinstrap species=Gentoo sex=female sex=male body_mass_g",
        "joint/CNSIM1.csv | '' | LAB_TSC,LAB_HDL,PM_BMI_CATEGORICAL | PM_BMI_CATEGORICAL | 2163 | 1732 | LAB_TSC LAB_HDL PM_BMI_CATEGORICAL=1 PM_BMI_CATEGORICAL=2 PM_BMI_CATEGORICAL=3",
        "joint/bank-additional.csv | '' | marital,y | marital | 4120 | 4120 | marital=divorced marital=married marital=single marital=unknown y",
        "joint/worldbank-fertility.csv | Country Code | 2015 | '' | 264 | 247 | 2015",
        "joint/worldbank-infant-mortality.csv | Country Code | 2015 | '' | 264 | 239 | 2015",
        "joint/scql-alice.csv | ID | '' | '' | 9 | 9 | credit_rank income age",
        "joint/scql-bob.csv | ID | '' | '' | 10 | 10 | order_amount is_active"
      })
  void publicTablesAreReadAsTheyAre(
      String file, String join, String columns, String levels, int rows, int used, String terms) {
    ReadOptions options =
        Read.DEFAULTS
            .withRules(join.isEmpty() ? DROP : DROP.withKeys(ReadRules.Keys.JOINED))
            .withKeys(list(join))
            .withColumns(list(columns))
            .withCategories(list(levels));
    Path path = Path.of(System.getProperty("shared.dir"), "data", file);
    try (Table table = Tables.open(path.toString(), options);
        StoredTable stored = StoredTable.read(table, OptionalInt.empty())) {
      assertThat(List.of(stored.rows(), stored.rowsUsed())).containsExactly(rows, used);
      assertThat(String.join(" ", stored.declare("A").columnNames()))
          .isEqualTo(Declaration.PRESENCE + " " + terms);
    }
  }
}
