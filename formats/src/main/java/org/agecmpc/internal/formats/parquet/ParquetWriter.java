package org.agecmpc.internal.formats.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;
import org.agecmpc.Matrix;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** Writes a matrix as plain pages under Snappy, with checksums: one page for each column chunk. */
public final class ParquetWriter {
  private static final int GROUP_ROWS = 1 << 16;
  private static final byte[] MAGIC = ParquetFile.MAGIC.getBytes(StandardCharsets.US_ASCII);

  /** Has pandas take the names of the rows for its index. */
  private static final String PANDAS_INDEX =
      """
      {"index_columns":["%1$s"],"column_indexes":[],"columns":[{"name":null,"field_name":"%1$s",\
      "pandas_type":"unicode","numpy_type":"object","metadata":null}]}\
      """
          .formatted(ResultColumn.ROW_NAMES);

  private final int rows;
  private final boolean rowNames;
  private final List<ResultColumn> columns = new ArrayList<>();

  /** Chooses each column's type, or refuses a column that none can hold. */
  public ParquetWriter(Matrix matrix, Path path, boolean labels, boolean exact) {
    this.rows = matrix.rows();
    this.rowNames = labels && !matrix.rowNames().isEmpty();
    Set<String> taken = new HashSet<>();
    for (int column = 0; column < matrix.columns(); column++) {
      String given =
          labels && !matrix.columnNames().isEmpty() ? matrix.columnNames().get(column) : "";
      String name = given.isEmpty() ? String.valueOf(column + 1) : given;
      // Other readers refuse two columns of one name.
      while (!taken.add(name)) {
        name += "_" + (column + 1);
      }
      columns.add(ResultColumn.numbers(name, matrix, column, path, exact));
    }
    if (rowNames) {
      columns.add(0, ResultColumn.rowNames(matrix.rowNames()));
    }
  }

  public void write(OutputStream out) throws IOException {
    out.write(MAGIC);
    long position = MAGIC.length;
    List<RowGroup> groups = new ArrayList<>();
    for (int first = 0; first < rows; first += GROUP_ROWS) {
      int count = Math.min(GROUP_ROWS, rows - first);
      List<ColumnChunk> chunks = new ArrayList<>();
      long unpacked = 0;
      for (ResultColumn column : columns) {
        ColumnMetaData chunk = writeChunk(column, first, count, position, out);
        chunks.add(new ColumnChunk(0).setMeta_data(chunk));
        position += chunk.getTotal_compressed_size();
        unpacked += chunk.getTotal_uncompressed_size();
      }
      groups.add(new RowGroup(chunks, unpacked, count));
    }
    writeFooter(groups, out);
  }

  private static ColumnMetaData writeChunk(
      ResultColumn column, int first, int count, long position, OutputStream out)
      throws IOException {
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    for (int row = first; row < first + count; row++) {
      page.writeBytes(column.plain().apply(row));
    }
    byte[] packed = PageCodecs.snappy(page.toByteArray());
    CRC32 checksum = new CRC32();
    checksum.update(packed);
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, page.size(), packed.length)
            .setCrc((int) checksum.getValue())
            .setData_page_header(
                new DataPageHeader(count, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    header.writeTo(out);
    out.write(packed);
    Type type = column.schema().getType();
    return new ColumnMetaData(
        type,
        List.of(Encoding.PLAIN),
        List.of(column.schema().getName()),
        CompressionCodec.SNAPPY,
        count,
        (long) header.size() + page.size(),
        (long) header.size() + packed.length,
        position);
  }

  private void writeFooter(List<RowGroup> groups, OutputStream out) throws IOException {
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(columns.size()));
    columns.forEach(column -> schema.add(column.schema()));
    FileMetaData meta = new FileMetaData(1, schema, rows, groups).setCreated_by("cmpc");
    if (rowNames) {
      meta.addToKey_value_metadata(new KeyValue("pandas").setValue(PANDAS_INDEX));
    }
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(meta, footer);
    footer.writeTo(out);
    out.write(ResultColumn.littleEndian(Integer.BYTES).putInt(footer.size()).array());
    out.write(MAGIC);
  }
}
