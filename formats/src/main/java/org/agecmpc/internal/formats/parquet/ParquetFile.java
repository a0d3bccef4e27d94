package org.agecmpc.internal.formats.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/** One open file and its footer, which says where each column of each row group lies. */
final class ParquetFile implements AutoCloseable {
  static final String MAGIC = "PAR1";

  /** The footer's length, and the magic again. */
  private static final int TAIL = 8;

  final String name;
  final long size;
  final List<ParquetColumn> columns;
  final List<RowGroup> groups;
  final long rows;
  final WriterNotes notes;
  private final FileChannel channel;
  private long unpacked;

  private ParquetFile(String name, FileChannel channel) throws IOException {
    this.name = name;
    this.channel = channel;
    this.size = channel.size();
    FileMetaData footer = readFooter();
    this.columns = ParquetColumn.listOf(footer.getSchema());
    this.groups = footer.getRow_groups();
    this.rows = footer.getNum_rows();
    ReadLimits.requireColumns(name, columns.size());
    long counted = 0;
    for (RowGroup group : groups) {
      require(group.getNum_rows() >= 0, "a row group has a negative size");
      counted = Math.addExact(counted, group.getNum_rows());
    }
    require(counted == rows, "its counts of rows disagree");
    this.notes = new WriterNotes(footer);
  }

  /** Takes over the channel. */
  static ParquetFile open(String name, FileChannel channel) throws IOException {
    try {
      return guarded(name, () -> new ParquetFile(name, channel));
    } catch (RuntimeException failure) {
      channel.close();
      throw failure;
    }
  }

  private FileMetaData readFooter() throws IOException {
    require(size >= MAGIC.length() + TAIL, "it ends too early");
    byte[] tail = read(size - TAIL, TAIL);
    String magic = new String(tail, Integer.BYTES, MAGIC.length(), StandardCharsets.ISO_8859_1);
    if (magic.equals("PARE")) {
      throw encrypted();
    }
    require(
        magic.equals(MAGIC), "its footer is missing, so it is cut short or still being written");
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    require(length > 0 && length <= size - TAIL, "its footer is longer than the file");
    if (length > ReadLimits.PARQUET_FOOTER_BYTES) {
      throw pastLimit(
          (ReadLimits.PARQUET_FOOTER_BYTES >> 20) + " MiB for a footer", "larger row groups");
    }
    byte[] footer = read(size - TAIL - length, length);
    try {
      return Util.readFileMetaData(new ByteArrayInputStream(footer), length);
    } catch (IOException damaged) {
      throw new IOException("its footer is damaged", damaged);
    }
  }

  /** Where a column's pages lie in a row group. */
  ColumnMetaData chunk(RowGroup group, ParquetColumn column) throws IOException {
    ColumnChunk chunk = group.getColumns().get(column.chunk());
    if (chunk.isSetCrypto_metadata()) {
      throw encrypted();
    }
    require(
        !chunk.isSetFile_path() || chunk.getFile_path().isEmpty(), "its data is in other files");
    ColumnMetaData meta = chunk.getMeta_data();
    require(
        meta.getType() == column.schema().getType()
            && meta.getPath_in_schema().equals(List.of(column.name()))
            && meta.getNum_values() == group.getNum_rows(),
        "a column disagrees with its schema or its row group");
    return meta;
  }

  byte[] read(long position, int length) throws IOException {
    require(position >= 0 && length >= 0 && length <= size - position, "it ends too early");
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      require(channel.read(bytes, position + bytes.position()) >= 0, "it ends too early");
    }
    return bytes.array();
  }

  /** Counts a page against the limits, before it is read. */
  void admit(PageHeader page) throws IOException {
    int bytes = Math.max(page.getUncompressed_page_size(), page.getCompressed_page_size());
    require(page.getUncompressed_page_size() >= 0, "a page has a negative size");
    if (bytes > ReadLimits.PARQUET_PAGE_BYTES) {
      throw pastLimit(
          (ReadLimits.PARQUET_PAGE_BYTES >> 20) + " MiB for a page", "smaller row groups");
    }
    countUnpacked(bytes);
  }

  void countUnpacked(int bytes) {
    unpacked += bytes;
    ReadLimits.requireUnpacked(name, size, unpacked);
  }

  private BadInputException pastLimit(String limit, String remedy) {
    return new BadInputException(
        name + " is past the limit of " + limit + "; write it again with " + remedy);
  }

  private BadInputException encrypted() {
    return new BadInputException(name + " is an encrypted Parquet file; write a decrypted copy");
  }

  static void require(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }

  /**
   * The libraries report damage through any unchecked exception, with messages that may quote a
   * cell, and they believe the sizes and depths that a file states.
   */
  static <T> T guarded(String name, Callable<T> step) {
    try {
      return step.call();
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (OutOfMemoryError tooLarge) {
      throw new BadInputException(
          name
              + " is damaged, or a page of each of its columns does not fit in memory; select fewer"
              + " columns, or raise the heap with JAVA_OPTS=-Xmx4g",
          tooLarge);
    } catch (Exception | StackOverflowError failure) {
      Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
      throw new BadInputException(
          "cannot read "
              + name
              + " as Parquet ("
              + (cause instanceof IOException io ? ReadErrors.reason(io) : "it is damaged")
              + "); copy or export it again",
          failure);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
