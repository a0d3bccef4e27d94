package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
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
    SchemaElement schema = column.schema();
    this.file = file;
    this.decoder = decoder;
    this.present = schema.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0;
    PrimitiveTypeName physical =
        schema.getType() == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(schema.getType().name());
    PrimitiveType type =
        new PrimitiveType(Repetition.OPTIONAL, physical, schema.getType_length(), column.name());
    this.reader =
        new ColumnReaderImpl(
            new ColumnDescriptor(new String[] {column.name()}, type, 0, present),
            new ChunkPages(file, file.chunk(group, column)),
            new PrimitiveConverter() {},
            null);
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
