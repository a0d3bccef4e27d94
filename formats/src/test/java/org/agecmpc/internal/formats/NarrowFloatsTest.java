package org.agecmpc.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.agecmpc.internal.formats.npy.NpyTest;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;
import org.junit.jupiter.api.Test;

/** A float of 16 or 32 bits stands for the decimal that was stored in it. */
class NarrowFloatsTest {
  private static ReadOptions missing(String... codes) {
    return Read.DEFAULTS.withRules(
        ReadRules.DEFAULTS.withMissing(ReadRules.Missing.ZERO).withMissingWords(Set.of(codes)));
  }

  private static byte[] singles(String shape, float... values) {
    ByteBuffer data = ByteBuffer.allocate(Float.BYTES * values.length);
    data.asFloatBuffer().put(values);
    return NpyTest.npy(1, ">f4", false, shape, data.array());
  }

  @Test
  void aCodeForNoValueIsFoundAndItsNeighbourIsKept() {
    byte[] file = singles("4,", -999.9f, 9.96921e36f, Math.nextUp(-999.9f), 0);
    Read read = Read.bytes(file, missing("-999.9", "9.969209968386869e36", "1e-60"));
    assertThat(read.rows().stream().map(row -> row.get(0).floatValue()))
        .containsExactly(0f, 0f, Math.nextUp(-999.9f), 0f);
    assertThat(read.remarks()).contains("2 missing cells");
    // −99.875 is the half float nearest to −99.9, and −99.9375 the next.
    byte[] halves = {(byte) 0xd6, 0x3e, (byte) 0xd6, 0x3f};
    assertThat(Read.bytes(NpyTest.npy(1, ">f2", false, "2,", halves), missing("-99.9")).shown())
        .isEqualTo("0 / -99.9375");
  }

  @Test
  void aCodeWithMoreDigitsThanItsTypeIsFoundInParquet() {
    String file = "src/test/resources/parquet/codes.parquet";
    assertThat(Read.file(file, missing("-999.9", "99999999")).shown()).isEqualTo("v: 0 / 0 / 0.1");
  }

  @Test
  void keysAndLevelsAreTheDecimalsThatWereStored() {
    byte[] file = singles("2, 2", 0.1f, 0.3f, 16_777_215f, 120f);
    assertThat(Read.bytes(file, Read.options("key=1")).keys()).containsExactly("0.1", "16777215");
    try (Table table = Read.open(file, Read.DEFAULTS.withCategories(List.of("2")))) {
      Rows batch = new Rows(2);
      table.read(batch);
      assertThat(batch.level(1)).isEqualTo("0.3");
      assertThat(batch.level(3)).isEqualTo("120");
    }
    assertThat(Read.bytes(file, Read.options("key=1").withRules(ReadRules.ofJob(2))).keys())
        .containsExactly("0.10000000149011612", "16777215");
  }
}
