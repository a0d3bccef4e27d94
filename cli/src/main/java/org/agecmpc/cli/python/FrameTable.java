package org.agecmpc.cli.python;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.RowBuilder;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;

/**
 * An array or a frame from a pipe: the number of rows, the columns, and then chunks, each with its
 * texts and eight bytes a cell. The rows are counted, so a pipe that breaks is no shorter table.
 */
final class FrameTable implements Table {
  private final String name;
  private final DataInputStream in;
  private final long rows;
  private final int width;
  private final Selection selection;
  private final RowBuilder builder;
  private final FrameColumn[] selected;
  private final FrameColumn[] keys;
  private final List<String> texts = new ArrayList<>();
  private LongBuffer chunk = LongBuffer.allocate(0);
  private int rowStart;
  private long row;

  private FrameTable(String name, DataInputStream in, ReadOptions options) throws IOException {
    this.name = name;
    this.in = in;
    this.rows = in.readLong();
    this.width = ReadLimits.requireColumns(name, in.readInt());
    if ((rows == 0 && !options.rules().mayBeEmpty()) || width == 0) {
      throw ReadErrors.noRows(name);
    }
    List<String> keyNames = options.keys().stream().map(Selection::fold).toList();
    List<FrameColumn> columns = new ArrayList<>();
    for (int position = 0; position < width; position++) {
      FrameColumn column = FrameColumn.read(in, position);
      if (!column.isIndex() || keyNames.contains(Selection.fold(column.name()))) {
        columns.add(column);
      }
    }
    List<String> names = columns.stream().map(FrameColumn::name).toList();
    boolean unnamed = names.stream().allMatch(String::isEmpty);
    this.selection = new Selection(name, columns.size(), unnamed ? List.of() : names, options);
    this.builder = selection.newBuilder();
    this.selected = pick(columns, selection.positions);
    this.keys = pick(columns, selection.keys);
  }

  static FrameTable open(String name, ReadOptions options) throws IOException {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(new FileInputStream(name), 1 << 16));
    try {
      return new FrameTable(name, in, options);
    } catch (IOException | RuntimeException failure) {
      in.close();
      throw failure;
    }
  }

  private static FrameColumn[] pick(List<FrameColumn> columns, int[] positions) {
    return Arrays.stream(positions).mapToObj(columns::get).toArray(FrameColumn[]::new);
  }

  @Override
  public List<String> levelOrder(int column) {
    return selected[column].levels();
  }

  @Override
  public void read(Rows batch) {
    for (; row < rows && !batch.isFull(); rowStart += width) {
      if (rowStart == chunk.limit()) {
        readChunk();
      }
      builder.start(batch, ++row);
      for (int column = 0; column < selected.length; column++) {
        addCell(column, batch);
      }
      for (int part = 0; part < keys.length; part++) {
        keys[part].addKey(chunk.get(rowStart + keys[part].position()), texts, builder, part);
      }
      builder.finish();
    }
  }

  private void addCell(int column, Rows batch) {
    FrameColumn source = selected[column];
    long cell = chunk.get(rowStart + source.position());
    if (source.isExactNumber(cell) && !builder.isCategory(column) && !builder.hasMissingNumbers()) {
      batch.set(batch.size() * selected.length + column, cell, source.precision());
    } else {
      source.addCell(cell, texts, builder, column);
    }
  }

  private void readChunk() {
    try {
      byte[] cells = new byte[in.readInt() * width * Long.BYTES];
      texts.clear();
      for (int count = in.readInt(); count > 0; count--) {
        texts.add(FrameColumn.readText(in));
      }
      in.readFully(cells);
      chunk = ByteBuffer.wrap(cells).order(ByteOrder.nativeOrder()).asLongBuffer();
      rowStart = 0;
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int columns() {
    return selected.length;
  }

  @Override
  public List<String> columnNames() {
    return selection.names();
  }

  @Override
  public ColumnRoles roles() {
    return selection.roles;
  }

  @Override
  public String remarks() {
    return builder.remarks().isEmpty() ? "" : name + ": " + String.join(", ", builder.remarks());
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
  }
}
