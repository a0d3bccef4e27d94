package org.agecmpc.internal.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.ReadOptions;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;

class DamagedParquetTest {
  private static final ReadOptions ALL = Read.options("key=day,town missing=zero");

  private static byte[] fixture(String name) throws IOException {
    return Files.readAllBytes(ParquetReadingTest.FIXTURES.resolve(name + ".parquet"));
  }

  private static int footerStart(byte[] file) {
    return file.length
        - 8
        - ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
  }

  private static byte[] withFooter(Consumer<FileMetaData> edit) throws IOException {
    byte[] file = fixture("duckdb-v1");
    int start = footerStart(file);
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(file, start, file.length));
    edit.accept(footer);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(file, 0, start);
    Util.writeFileMetaData(footer, out);
    out.writeBytes(ResultColumn.littleEndian(4).putInt(out.size() - start).array());
    out.write(file, 0, 4);
    return out.toByteArray();
  }

  private static byte[] claiming(long rows) throws IOException {
    return withFooter(
        footer -> {
          RowGroup group = footer.setNum_rows(rows).getRow_groups().get(0).setNum_rows(rows);
          group.getColumns().forEach(chunk -> chunk.getMeta_data().setNum_values(rows));
        });
  }

  private static void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> Read.bytes(file, ALL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aCutFileIsRefused() throws IOException {
    byte[] file = fixture("arrow-snappy");
    for (int length = 12; length < file.length; length += 97) {
      assertRefused(Arrays.copyOf(file, length), "cut short");
    }
  }

  @Test
  void sizesAreNotBelieved() throws IOException {
    assertRefused(claiming(Long.MAX_VALUE), "rows, which is the limit");
    assertRefused(claiming(900_000_000), "for each of its bytes");
    assertRefused(claiming(61), "as Parquet");
    assertRefused(claiming(59), "counts of values disagree");
    assertRefused(claiming(0), "no rows");
    assertRefused(withFooter(footer -> footer.setNum_rows(7)), "counts of rows disagree");
    byte[] file = fixture("duckdb-v1");
    file[file.length - 5] = 0x7f;
    assertRefused(file, "longer than the file");
  }

  @Test
  void aPagePastTheLimitIsRefusedBeforeItIsUnpacked() throws IOException {
    byte[] file = fixture("duckdb-v1");
    PageHeader first = Util.readPageHeader(new ByteArrayInputStream(file, 4, file.length));
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(first.setUncompressed_page_size(Integer.MAX_VALUE), header);
    System.arraycopy(header.toByteArray(), 0, file, 4, header.size());
    assertRefused(file, "256 MiB for a page");
  }

  @Test
  void aLongTextThatADictionaryRepeatsCountsAsUnpacked() throws IOException {
    byte[] file = fixture("repeated");
    assertThatThrownBy(() -> Read.bytes(file, Read.options("key=id")))
        .hasMessageContaining("unpacks to more than");
    assertThat(Read.bytes(file, Read.options("columns=n")).rows()).hasSize(4000);
  }

  @Test
  void anEncryptedFileIsNamedAsSuch() throws IOException {
    byte[] file = fixture("duckdb-v1");
    file[3] = 'E';
    file[file.length - 1] = 'E';
    assertRefused(file, "encrypted");
  }

  @Test
  void noFlippedBitInAPageWithAChecksumChangesTheTable() throws IOException {
    byte[] file = fixture("arrow-none");
    String table = Read.bytes(file, ALL).shown();
    Random random = new Random(17);
    int caught = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] damaged = file.clone();
      damaged[4 + random.nextInt(footerStart(file) - 4)] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(Read.bytes(damaged, ALL).shown()).isEqualTo(table);
      } catch (BadInputException refusal) {
        caught += refusal.getMessage().contains("checksum") ? 1 : 0;
      }
    }
    assertThat(caught).isGreaterThan(100);
  }
}
