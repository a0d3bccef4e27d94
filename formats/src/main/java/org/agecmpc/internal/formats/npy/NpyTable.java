package org.agecmpc.internal.formats.npy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.number.Rows;
import org.agecmpc.internal.number.Table;

/** A NumPy array, read through a panel of whole rows so that memory does not grow with them. */
public final class NpyTable implements Table {
  /** Small enough to stay in the cache between the read and the decoding. */
  private static final int PANEL_BYTES = 256 << 10;

  /** A panel in Fortran order costs one read per column, so it is larger. */
  private static final int FORTRAN_PANEL_BYTES = 8 << 20;

  private final InputBytes input;
  private final NpyHeader header;
  private final Selection selection;
  private final boolean missingAsZero;
  private final ReadableByteChannel channel;
  private final ByteBuffer panel;
  private final int panelRows;
  private final int rowStride;
  private final int columnStride;

  /** Where each selected column starts in the panel. */
  private final int[] offsets;

  private long dataStart;
  private long row;
  private long zeroed;

  public NpyTable(InputBytes input, ReadOptions options) throws IOException {
    this.input = input;
    this.header = NpyHeader.read(input.name, input.stream);
    this.selection = new Selection(input.name, header.columns(), List.of(), options);
    this.missingAsZero = options.missingAsZero();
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
      for (int i = inPanel; i < inPanel + count; i++) {
        row++;
        decode(i * rowStride, batch);
        batch.addRows(1);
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

  private void decode(int at, Rows batch) {
    NpyType type = header.type();
    int first = batch.size() * offsets.length;
    if (type.isFloat()) {
      for (int i = 0; i < offsets.length; i++) {
        double value = type.real(panel, at + offsets[i]);
        batch.setBinary(first + i, Double.isFinite(value) ? value : replace(value, i));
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
    if (selection.key != Selection.NO_KEY) {
      batch.setKey(batch.size(), key(at + selection.key * columnStride));
    }
  }

  private double replace(double value, int column) {
    if (Double.isNaN(value) && missingAsZero) {
      zeroed++;
      return 0;
    }
    throw new BadInputException(
        selection.locate(row, selection.positions[column])
            + (Double.isNaN(value)
                ? ": NaN is not a number; fill it in, or pass --missing zero"
                : ": the value is infinite; replace it with a number"));
  }

  private String key(int at) {
    NpyType type = header.type();
    if (!type.isFloat()) {
      long value = type.integer(panel, at);
      return type == NpyType.U8 ? Long.toUnsignedString(value) : Long.toString(value);
    }
    double value = type.real(panel, at);
    if (!Double.isFinite(value)) {
      throw new BadInputException(
          selection.locate(row, selection.key) + ": the key is missing; fill it in");
    }
    return Decimals.plain(Decimals.shortest(value));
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
    return zeroed == 0
        ? ""
        : name() + ": " + ReadErrors.count(zeroed, "missing cell") + " read as 0";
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
