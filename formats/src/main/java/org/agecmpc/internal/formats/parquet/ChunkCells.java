package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** The cells of one flat column in one row group. The library undoes their encodings. */
final class ChunkCells implements ColumnCells {
  /** A dictionary repeats a text for free, so one longer than this counts as unpacked each time. */
  private static final int SHORT_TEXT = 256;

  private final ParquetFile file;
  private final ParquetCell cell = new ParquetCell();
  private final CellDecoder decoder;
  private final ColumnReader reader;

  /** The definition level of a value that is not null. */
  private final int present;

  ChunkCells(ParquetFile file, RowGroup group, ParquetColumn column, CellDecoder decoder)
      throws IOException {
    this.file = file;
    this.decoder = decoder;
    this.present = describe(column).getMaxDefinitionLevel();
    this.reader =
        new ColumnReaderImpl(
            describe(column),
            new ChunkPages(file, file.chunk(group, column)),
            new PrimitiveConverter() {},
            null);
  }

  private static ColumnDescriptor describe(ParquetColumn column) {
    SchemaElement schema = column.schema();
    PrimitiveTypeName physical =
        schema.getType() == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(schema.getType().name());
    PrimitiveType type =
        new PrimitiveType(Repetition.OPTIONAL, physical, schema.getType_length(), column.name());
    int present = schema.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0;
    return new ColumnDescriptor(new String[] {column.name()}, type, 0, present);
  }

  /** The texts in a chunk's dictionary, in its order; none if it has no dictionary. */
  static List<String> dictionary(ParquetFile file, RowGroup group, ParquetColumn column)
      throws IOException {
    DictionaryPage page = new ChunkPages(file, file.chunk(group, column)).readDictionaryPage();
    if (page == null) {
      return List.of();
    }
    Dictionary texts = page.getEncoding().initDictionary(describe(column), page);
    return IntStream.rangeClosed(0, texts.getMaxId())
        .mapToObj(id -> texts.decodeToBinary(id).toStringUsingUTF8())
        .toList();
  }

  @Override
  public ParquetCell next() {
    if (reader.getCurrentDefinitionLevel() == present) {
      decoder.decode(reader, cell);
      if (cell.kind == ParquetCell.Kind.TEXT && cell.text.length() > SHORT_TEXT) {
        file.countUnpacked(cell.text.length());
      }
    } else {
      cell.kind = ParquetCell.Kind.MISSING;
    }
    reader.consume();
    return cell;
  }
}
