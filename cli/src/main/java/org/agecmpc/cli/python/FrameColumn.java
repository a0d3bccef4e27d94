package org.agecmpc.cli.python;

import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.table.plain.FloatWidth;
import org.agecmpc.internal.table.plain.RowBuilder;

/**
 * What the eight bytes of a column's cells mean.
 *
 * @param precision the decimals of a {@code DECIMAL}, or the significant bits of a {@code FLOAT}
 * @param isIndex whether it is a level of a frame's index, which serves as a key or not at all
 * @param levels those of a pandas category, in their order
 * @param position where it stands in a row of the pipe
 */
record FrameColumn(
    String name, Kind kind, int precision, boolean isIndex, List<String> levels, int position) {
  private static final long MISSING = Long.MIN_VALUE;

  enum Kind {
    /** A number's digits without the point, or {@code MISSING}. */
    DECIMAL,
    /** The bits of a double. */
    FLOAT,
    /** A position in the chunk's texts. */
    TEXT
  }

  static FrameColumn read(DataInputStream in, int position) throws IOException {
    String name = readText(in);
    Kind kind = Kind.values()[in.readByte()];
    int precision = in.readByte();
    boolean isIndex = in.readBoolean();
    List<String> levels = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      levels.add(readText(in));
    }
    return new FrameColumn(name, kind, precision, isIndex, levels, position);
  }

  static String readText(DataInputStream in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  boolean isExactNumber(long cell) {
    return kind == Kind.DECIMAL && cell != MISSING;
  }

  void addCell(long cell, List<String> texts, RowBuilder builder, int column) {
    if (kind == Kind.TEXT) {
      builder.text(column, texts.get((int) cell));
    } else if (kind == Kind.FLOAT) {
      builder.binary(column, Double.longBitsToDouble(cell), FloatWidth.ofBits(precision));
    } else if (cell == MISSING) {
      builder.missing(column);
    } else {
      builder.number(column, BigDecimal.valueOf(cell, precision));
    }
  }

  void addKey(long cell, List<String> texts, RowBuilder builder, int part) {
    switch (kind) {
      case TEXT -> builder.key(part, texts.get((int) cell));
      case DECIMAL ->
          builder.key(
              part, cell == MISSING ? "" : Decimals.plain(BigDecimal.valueOf(cell, precision)));
      case FLOAT -> builder.key(part, Double.longBitsToDouble(cell), FloatWidth.ofBits(precision));
    }
  }
}
