package org.agecmpc.internal.formats.npy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.RowBuilder;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;
import org.jspecify.annotations.Nullable;

/** A NumPy array, read through a panel of whole rows so that memory does not grow with them. */
public final class NpyTable implements Table {
  /** Small enough to stay in the cache between the read and the decoding. */
  private static final int PANEL_BYTES = 256 << 10;

  /** A panel in Fortran order costs one read per column, so it is larger. */
  private static final int FORTRAN_PANEL_BYTES = 8 << 20;

  private final InputBytes input;
  private final NpyHeader header;
  private final Selection selection;
  private final RowBuilder builder;

  /** Whether every finite number stands for itself. */
  private final boolean plain;

  private final ReadableByteChannel channel;
  private final ByteBuffer panel;
  private final int panelRows;
  private final int rowStride;
  private final int columnStride;

  /** Where each selected column starts in the panel. */
  private final int[] offsets;

  private final @Nullable SignedRows signedRows;

  private long dataStart;
  private long row;

  public NpyTable(InputBytes input, ReadOptions options) throws IOException {
    this.input = input;
    this.header = NpyHeader.read(input.name, input.stream);
    this.selection = new Selection(input.name, header.columns(), List.of(), options);
    this.builder = selection.newBuilder();
    this.plain =
        selection.roles.categories().isEmpty()
            && selection.keys.length == 0
            && !builder.hasMissingNumbers();
    int size = header.type().size;
    int rowBytes = header.columns() * size;
    int budget = header.fortran() ? FORTRAN_PANEL_BYTES : PANEL_BYTES;
    this.panelRows = (int) Math.min(header.rows(), Math.max(1, budget / rowBytes));
    this.rowStride = header.fortran() ? size : rowBytes;
    this.columnStride = header.fortran() ? panelRows * size : size;
    this.offsets = new int[selection.positions.length];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = selection.positions[i] * columnStride;
    }
    boolean inBulk =
        !header.fortran()
            && SignedRows.takes(header.type())
            && Arrays.equals(selection.positions, IntStream.range(0, header.columns()).toArray());
    this.signedRows = inBulk ? new SignedRows(header.type(), header.columns()) : null;
    this.panel = ByteBuffer.allocate(panelRows * rowBytes).order(header.order());
    this.channel = openData();
  }

  private ReadableByteChannel openData() throws IOException {
    if (input.file != null) {
      dataStart = header.length();
      requireLength(Files.size(input.file) - dataStart);
      return FileChannel.open(input.file).position(dataStart);
    }
    if (!header.fortran()) {
      return Channels.newChannel(input.stream);
    }
    FileChannel copy = InputBytes.scratch();
    try {
      requireLength(input.stream.transferTo(Channels.newOutputStream(copy)));
      return copy;
    } catch (IOException | RuntimeException failure) {
      copy.close();
      throw failure;
    }
  }

  private void requireLength(long bytes) {
    if (bytes != header.dataBytes()) {
      throw wrongLength(bytes < header.dataBytes());
    }
  }

  private BadInputException wrongLength(boolean tooShort) {
    return new BadInputException(
        name()
            + " claims "
            + ReadErrors.count(header.rows(), "row")
            + " of "
            + ReadErrors.count(header.columns(), "column")
            + (tooShort
                ? " but ends before them; copy or save it again"
                : " but holds more; save one array per file"));
  }

  @Override
  public void read(Rows batch) {
    while (row < header.rows() && !batch.isFull()) {
      int inPanel = (int) (row % panelRows);
      if (inPanel == 0) {
        try {
          load();
        } catch (IOException failure) {
          throw ReadErrors.unreadable(name(), failure);
        }
      }
      int count =
          (int)
              Math.min(
                  header.rows() - row,
                  Math.min(panelRows - inPanel, batch.capacity() - batch.size()));
      int done = plain ? decodeRows(inPanel, count, batch) : 0;
      row += done;
      if (done < count) {
        row++;
        build((inPanel + done) * rowStride, batch);
      }
    }
  }

  private void load() throws IOException {
    int count = (int) Math.min(panelRows, header.rows() - row);
    if (header.fortran()) {
      for (int column = 0; column < header.columns(); column++) {
        ((FileChannel) channel).position(dataStart + (column * header.rows() + row) * rowStride);
        fill(panel.slice(column * columnStride, count * rowStride));
      }
    } else {
      fill(panel.slice(0, count * rowStride));
    }
    // Reading to the end also makes gzip verify its checksum.
    if (row + count == header.rows() && channel.read(ByteBuffer.allocate(1)) > 0) {
      throw wrongLength(false);
    }
  }

  private void fill(ByteBuffer part) throws IOException {
    while (part.hasRemaining()) {
      if (channel.read(part) < 0) {
        throw wrongLength(true);
      }
    }
  }

  /** Returns how many rows came before the first that holds NaN or infinity. */
  private int decodeRows(int first, int count, Rows batch) {
    if (signedRows != null) {
      signedRows.copy(panel, first, count, batch);
      return count;
    }
    for (int i = 0; i < count; i++) {
      if (!decode((first + i) * rowStride, batch)) {
        return i;
      }
      batch.addRows(1);
    }
    return count;
  }

  /** Returns whether all cells are finite. */
  private boolean decode(int at, Rows batch) {
    NpyType type = header.type();
    int first = batch.size() * offsets.length;
    if (type.isFloat()) {
      for (int i = 0; i < offsets.length; i++) {
        double value = type.real(panel, at + offsets[i]);
        if (!Double.isFinite(value)) {
          return false;
        }
        batch.setBinary(first + i, value);
      }
    } else {
      for (int i = 0; i < offsets.length; i++) {
        long value = type.integer(panel, at + offsets[i]);
        if (type == NpyType.U8 && value < 0) {
          batch.set(first + i, new BigDecimal(Long.toUnsignedString(value)));
        } else {
          batch.set(first + i, value, 0);
        }
      }
    }
    return true;
  }

  private void build(int at, Rows batch) {
    NpyType type = header.type();
    builder.start(batch, row);
    for (int i = 0; i < offsets.length; i++) {
      if (type.isFloat()) {
        builder.binary(i, type.real(panel, at + offsets[i]), type.width());
      } else {
        builder.number(i, integer(at + offsets[i]));
      }
    }
    for (int part = 0; part < selection.keys.length; part++) {
      int cell = at + selection.keys[part] * columnStride;
      if (type.isFloat()) {
        builder.key(part, type.real(panel, cell), type.width());
      } else {
        builder.key(part, integer(cell).toString());
      }
    }
    builder.finish();
  }

  private BigDecimal integer(int at) {
    long value = header.type().integer(panel, at);
    return header.type() == NpyType.U8 && value < 0
        ? new BigDecimal(Long.toUnsignedString(value))
        : BigDecimal.valueOf(value);
  }

  @Override
  public ColumnRoles roles() {
    return selection.roles;
  }

  @Override
  public String name() {
    return input.name;
  }

  @Override
  public int columns() {
    return offsets.length;
  }

  @Override
  public List<String> columnNames() {
    return List.of();
  }

  @Override
  public String remarks() {
    return builder.remarks().isEmpty() ? "" : name() + ": " + String.join(", ", builder.remarks());
  }

  @Override
  public void close() {
    try (input) {
      channel.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name(), failure);
    }
  }
}
