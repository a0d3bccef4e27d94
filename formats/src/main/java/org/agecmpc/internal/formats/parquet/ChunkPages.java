package org.agecmpc.internal.formats.parquet;

import static org.agecmpc.internal.formats.parquet.ParquetFile.require;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, read one at a time however large the group is. */
final class ChunkPages implements PageReader {
  /** A header with statistics holds two values, which may be long. */
  private static final int LONGEST_HEADER = 1 << 20;

  private final ParquetFile file;
  private final ColumnMetaData chunk;
  private long position;
  private long valuesLeft;

  ChunkPages(ParquetFile file, ColumnMetaData chunk) {
    this.file = file;
    this.chunk = chunk;
    this.valuesLeft = chunk.getNum_values();
    // Some writers give a dictionary's offset as 0, and start the data with it.
    long dictionary = chunk.getDictionary_page_offset();
    long data = chunk.getData_page_offset();
    this.position = dictionary > 0 && (dictionary < data || data == 0) ? dictionary : data;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      long start = position;
      PageHeader header = nextHeader();
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        position = start;
        return null;
      }
      BytesInput bytes = unpack(body(header), 0, header, true);
      DictionaryPageHeader page = header.getDictionary_page_header();
      require(page.getNum_values() <= bytes.size(), "a dictionary is shorter than it claims");
      return new DictionaryPage(bytes, page.getNum_values(), encoding(page.getEncoding()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = nextHeader();
      DataPage page =
          header.getType() == PageType.DATA_PAGE_V2 ? version2(header) : version1(header);
      valuesLeft -= page.getValueCount();
      require(page.getValueCount() > 0 && valuesLeft >= 0, "its counts of values disagree");
      return page;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private DataPage version1(PageHeader header) throws IOException {
    require(header.getType() == PageType.DATA_PAGE, "a page is out of place");
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        unpack(body(header), 0, header, true),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** Its levels stand before its values, and are never compressed. */
  private DataPage version2(PageHeader header) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    byte[] body = body(header);
    int repetitions = page.getRepetition_levels_byte_length();
    int definitions = page.getDefinition_levels_byte_length();
    require(
        repetitions >= 0 && definitions >= 0 && repetitions <= body.length - definitions,
        "a page is shorter than it claims");
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetitions),
        BytesInput.from(body, repetitions, definitions),
        encoding(page.getEncoding()),
        unpack(body, repetitions + definitions, header, page.isIs_compressed()),
        null);
  }

  /** Passes over pages without values, which some writers leave. */
  private PageHeader nextHeader() throws IOException {
    PageHeader header = readHeader();
    while (header.getType() == PageType.INDEX_PAGE
        || (header.isSetData_page_header() && header.getData_page_header().getNum_values() == 0)
        || (header.isSetData_page_header_v2()
            && header.getData_page_header_v2().getNum_values() == 0)) {
      body(header);
      header = readHeader();
    }
    return header;
  }

  /** A header does not state its own length, so ever more bytes are offered. */
  private PageHeader readHeader() throws IOException {
    for (int offered = 256; ; offered *= 64) {
      int length = (int) Math.min(offered, file.size - position);
      ByteArrayInputStream bytes = new ByteArrayInputStream(file.read(position, length));
      try {
        PageHeader header = Util.readPageHeader(bytes);
        position += length - bytes.available();
        return header;
      } catch (IOException failure) {
        if (offered >= LONGEST_HEADER) {
          throw new IOException("the header of a page is damaged", failure);
        }
      }
    }
  }

  private byte[] body(PageHeader header) throws IOException {
    file.admit(header);
    byte[] body = file.read(position, header.getCompressed_page_size());
    position += body.length;
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(body);
      require((int) checksum.getValue() == header.getCrc(), "a checksum does not match");
    }
    return body;
  }

  private BytesInput unpack(byte[] body, int from, PageHeader header, boolean compressed)
      throws IOException {
    CompressionCodec codec = compressed ? chunk.getCodec() : CompressionCodec.UNCOMPRESSED;
    return BytesInput.from(
        PageCodecs.unpack(codec, body, from, header.getUncompressed_page_size() - from));
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
