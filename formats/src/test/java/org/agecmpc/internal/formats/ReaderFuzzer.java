package org.agecmpc.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.xlsx.HandMadeBook;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;

/**
 * The target of scripts/fuzz-formats. The first byte picks the options. If the second is x, the
 * rest is a workbook's rows, settings, styles and strings between zero bytes, which are packed here
 * since no mutation would get past a checksum; otherwise the rest is a file.
 */
public final class ReaderFuzzer {
  private static final int BATCHES = 3;
  private static final List<ReadOptions> OPTIONS =
      List.of(
          Read.DEFAULTS,
          Read.options("missing=zero"),
          Read.options("key=1 missing=zero"),
          Read.options("key=1,6 missing=zero"),
          Read.options("columns=2 header=yes"),
          Read.options("header=no index=yes skip=1 mark=,"),
          Read.options("missing=zero").withCategories(List.of("1")),
          Read.options("columns=3-11 key=16-20"));

  private ReaderFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 2) {
      return;
    }
    byte[] rest = Arrays.copyOfRange(input, 2, input.length);
    try (Table table =
        Read.open(
            input[1] == 'x' ? workbook(rest) : rest,
            OPTIONS.get(Math.floorMod(input[0], OPTIONS.size())))) {
      Rows batch = new Rows(table.columns());
      table.read(batch);
      assertThat(batch.size()).isPositive();
      for (int count = 1; count < BATCHES && batch.isFull(); count++) {
        batch.clear();
        table.read(batch);
      }
      assertThat(table.remarks()).isNotNull();
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }

  private static byte[] workbook(byte[] pieces) {
    String[] xml = (new String(pieces, StandardCharsets.UTF_8) + "\0\0\0").split("\0", -1);
    return HandMadeBook.zip(HandMadeBook.parts(xml[0], xml[1], xml[2], xml[3]));
  }
}
