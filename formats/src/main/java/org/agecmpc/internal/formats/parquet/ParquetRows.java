package org.agecmpc.internal.formats.parquet;

import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.table.plain.RowBuilder;
import org.agecmpc.internal.table.plain.Rows;

/** Joins the columns of a row group into rows, under the rules that all formats share. */
final class ParquetRows {
  private final Selection selection;
  private final String columnsFlag;
  private final RowBuilder builder;

  /** The selected columns, and then those of the key. */
  private List<ColumnCells> chunks = List.of();

  /** From 1, through all row groups and parts. */
  private long row;

  ParquetRows(Selection selection, String columnsFlag) {
    this.selection = selection;
    this.columnsFlag = columnsFlag;
    this.builder = selection.newBuilder();
  }

  void startGroup(List<ColumnCells> chunks) {
    this.chunks = chunks;
  }

  /** Adds so many of the group's rows to the batch, and returns their number. */
  int add(int count, Rows batch) {
    int columns = batch.columns();
    for (int i = 0; i < count; i++) {
      builder.start(batch, ++row);
      for (int column = 0; column < columns; column++) {
        addCell(column, chunks.get(column).next(), batch);
      }
      for (int part = 0; part < selection.keys.length; part++) {
        builder.key(part, key(part, chunks.get(columns + part).next()));
      }
      builder.finish();
    }
    return count;
  }

  private void addCell(int column, ParquetCell cell, Rows batch) {
    boolean code = cell.width != null && builder.isMissing(column, cell.binary, cell.width);
    switch (code ? ParquetCell.Kind.MISSING : cell.kind) {
      case SHORT_NUMBER -> {
        if (builder.isCategory(column) || builder.hasMissingNumbers()) {
          builder.number(column, cell.number());
        } else {
          batch.set(batch.size() * batch.columns() + column, cell.mantissa, cell.scale);
        }
      }
      case LONG_NUMBER -> builder.number(column, cell.number());
      case MISSING -> builder.missing(column);
      case INFINITE -> builder.binary(column, Double.POSITIVE_INFINITY);
      case TEXT -> builder.text(column, cell.text);
      case MOMENT -> {
        if (!builder.word(column, cell.text)) {
          throw new BadInputException(
              selection.locate(row, selection.positions[column])
                  + ": the value is not a number but a date or time; choose the columns of numbers with "
                  + columnsFlag);
        }
      }
    }
  }

  private String key(int part, ParquetCell cell) {
    return switch (cell.kind) {
      case MISSING, INFINITE -> "";
      case TEXT, MOMENT -> cell.text;
      case SHORT_NUMBER, LONG_NUMBER -> {
        if (cell.width != null && cell.width.isCoarse(cell.binary)) {
          throw builder.roundedKey(part);
        }
        yield cell.number().toPlainString();
      }
    };
  }

  List<String> remarks() {
    return builder.remarks();
  }
}
