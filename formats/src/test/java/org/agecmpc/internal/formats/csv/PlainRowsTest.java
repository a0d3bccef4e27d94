package org.agecmpc.internal.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.grid.DecimalMark;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.GridTable;
import org.agecmpc.internal.formats.grid.RowParser;
import org.agecmpc.internal.formats.grid.TableOutline;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.formats.input.TextWindow;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Rows;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The byte-level path may change the speed and nothing else: no value, remark or refusal. */
class PlainRowsTest {
  private static final String[] ODD = {
    "",
    " ",
    "NA",
    "-",
    ".",
    "5.",
    ".5",
    "-.5",
    "+3",
    "--3",
    "1e",
    "1e+",
    "1e1000",
    "1e1001",
    "1E-7",
    "1.2.3",
    "1,5",
    "1,234",
    "1.234",
    "\"7\"",
    "\"7",
    "\" 7\"",
    "\"a\"\"b\"",
    "a\"b",
    "\"a\nb\"",
    "#x",
    "#N/A",
    "Total",
    " sum",
    "\"Total\"",
    "total\u00a0",
    "```",
    "é",
    "\u00a0",
    "\u00a0#",
    "\t",
    "\r",
    "\n",
    "\r\r\n",
    "\0",
    "1 2",
    "1 000",
    "9223372036854775808",
    "-999999999999999999",
    "0000000000000000000001",
    "1;",
    "-9999999999999999999",
    "18446744073709551616",
    "-0.000000000000000000000e5",
    "0.0009999999999999999999",
    "1e0001",
    "1:",
    "1/",
    "1|2",
    "\u001a"
  };

  /** The same lines without the byte-level path. */
  private record General(GridLines lines) implements GridLines {
    @Override
    public String name() {
      return lines.name();
    }

    @Override
    public GridLine next() {
      return lines.next();
    }

    @Override
    public char delimiter() {
      return lines.delimiter();
    }

    @Override
    public boolean isSheet() {
      return false;
    }

    @Override
    public List<String> remarks() {
      return lines.remarks();
    }

    @Override
    public void close() {}
  }

  @Test
  @Tag("slow")
  void agreesWithTheGeneralPath() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      char delimiter = ",;\t |".charAt(random.nextInt(5));
      int width = 1 + random.nextInt(3);
      String mark = delimiter != ',' && random.nextBoolean() ? "," : ".";
      String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
      String top =
          String.join(
              "" + delimiter,
              Collections.nCopies(width, random.nextBoolean() ? "7" : "7" + mark + "5"));
      StringBuilder file = new StringBuilder((top + end).repeat(201));
      for (int cell = 0; cell < 6 * width; cell++) {
        file.append(
            random.nextInt(5 * width) == 0
                ? ODD[random.nextInt(ODD.length)]
                : number(random).replace(".", mark));
        file.append(cell % width == width - 1 ? end : delimiter);
      }
      ReadOptions options =
          Read.DEFAULTS
              .withDelimiter(delimiter)
              .withMissingAsZero(random.nextBoolean())
              .withColumns(
                  random.nextBoolean() ? List.of() : List.of("" + (1 + random.nextInt(width))));
      if (width > 1 && trial % 2 == 0) {
        ReadRules.Keys keys = List.of(ReadRules.Keys.values()).get(random.nextInt(3));
        options =
            options
                .withRules(options.rules().withKeys(keys))
                .withKey("" + (1 + random.nextInt(width)))
                .withColumns(List.of());
      }
      Object fast = outcome(file.toString(), options, true);
      assertThat(fast)
          .as(file.substring(200 * (top + end).length()))
          .isEqualTo(outcome(file.toString(), options, false));
      refused += fast instanceof String ? 1 : 0;
    }
    assertThat(refused).isBetween(300, 1200);
  }

  @Test
  void readsExactlyAcrossWindowsAndBatches() {
    Random random = new Random(2);
    List<List<BigDecimal>> expected = new ArrayList<>();
    StringBuilder file = new StringBuilder();
    for (int row = 0; row < 40_000; row++) {
      List<String> cells = List.of(number(random), number(random), number(random));
      expected.add(cells.stream().map(BigDecimal::new).toList());
      file.append(String.join(",", cells)).append("\r\n");
    }
    assertThat(Read.text(file.toString(), Read.DEFAULTS).rows().equals(expected)).isTrue();
  }

  @Test
  void takesOrdinaryRowsItself() throws IOException {
    InputBytes input = input("n,x,y\n" + "\"a, b\",-1.5,2e3\n".repeat(1000));
    GridLines lines = new DelimitedLines(input, new TextWindow(input, null), Read.DEFAULTS);
    TableOutline layout = new TableOutline(lines, Read.DEFAULTS);
    Rows batch = new Rows(2);
    ReadOptions options = Read.options("key=n");
    Selection selection = new Selection("t", 3, layout.names, options);
    DecimalMark mark = new DecimalMark(lines, layout, selection, options);
    RowParser parser = new RowParser(layout, selection, mark, options);
    lines.readPlain(PlainRows.of(',', layout, selection, parser), '.', batch);
    assertThat(batch.key(0)).isEqualTo("a, b");
    assertThat(batch.size()).isEqualTo(1000 - layout.rows.size()).isPositive();
  }

  private static String number(Random random) {
    BigInteger mantissa = new BigInteger(1 + random.nextInt(70), random);
    BigDecimal value =
        new BigDecimal(random.nextBoolean() ? mantissa : mantissa.negate(), random.nextInt(12) - 3);
    return random.nextBoolean() ? value.toPlainString() : value.toString();
  }

  private static InputBytes input(String file) throws IOException {
    return new InputBytes(
        "t", new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)), null);
  }

  private static Object outcome(String file, ReadOptions options, boolean fast) throws IOException {
    try {
      InputBytes input = input(file);
      GridLines lines = new DelimitedLines(input, new TextWindow(input, null), options);
      Read read = Read.of(new GridTable(fast ? lines : new General(lines), options));
      return List.of(read.rows().subList(200, read.rows().size()), read.remarks());
    } catch (BadInputException refusal) {
      return refusal.getMessage();
    }
  }
}
