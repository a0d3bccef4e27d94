package org.agecmpc.internal.formats.npy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.table.plain.FloatWidth;

/** The element types of .npy that are numbers. */
enum NpyType {
  B1(1),
  I1(1),
  I2(2),
  I4(4),
  I8(8),
  U1(1),
  U2(2),
  U4(4),
  U8(8),
  F2(2),
  F4(4),
  F8(8),
  F12(12),
  F16(16);

  /** The file does not say which long double it holds, so NumPy assumes this machine's. */
  private static final boolean X87 =
      List.of("amd64", "x86_64", "x86", "i386").contains(System.getProperty("os.arch", ""));

  final int size;

  NpyType(int size) {
    this.size = size;
  }

  static NpyType of(String file, String descr) {
    String code =
        !descr.isEmpty() && "<>|=".indexOf(descr.charAt(0)) >= 0 ? descr.substring(1) : descr;
    for (NpyType type : values()) {
      if (type.name().toLowerCase(Locale.ROOT).equals(code)) {
        return type;
      }
    }
    String content =
        switch (code.isEmpty() ? '?' : code.charAt(0)) {
          case 'O' -> "pickled Python objects, which are never loaded";
          case 'c' -> "complex numbers";
          case 'U', 'S' -> "text";
          case 'M', 'm' -> "dates or durations";
          default -> "the unknown type " + ReadErrors.quote(descr);
        };
    throw new BadInputException(
        file + " holds " + content + "; save integers or floats, as with array.astype(float)");
  }

  boolean isFloat() {
    return compareTo(F2) >= 0;
  }

  /** For a float. A long double is rounded to a double. */
  FloatWidth width() {
    return this == F2 ? FloatWidth.HALF : this == F4 ? FloatWidth.SINGLE : FloatWidth.DOUBLE;
  }

  /** An integer element; for U8, its bits. */
  long integer(ByteBuffer data, int at) {
    return switch (this) {
      case B1 -> data.get(at) == 0 ? 0 : 1;
      case I1 -> data.get(at);
      case I2 -> data.getShort(at);
      case I4 -> data.getInt(at);
      case U1 -> Byte.toUnsignedLong(data.get(at));
      case U2 -> data.getChar(at);
      case U4 -> Integer.toUnsignedLong(data.getInt(at));
      default -> data.getLong(at);
    };
  }

  double real(ByteBuffer data, int at) {
    return switch (this) {
      case F2 -> half(data.getChar(at));
      case F4 -> data.getFloat(at);
      case F8 -> data.getDouble(at);
      default -> longDouble(data, at);
    };
  }

  private static double half(int bits) {
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        exponent == 0x1f
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? fraction : fraction | 0x400), Math.max(exponent, 1) - 25);
    return bits >> 15 == 0 ? magnitude : -magnitude;
  }

  private double longDouble(ByteBuffer data, int at) {
    boolean little = data.order().equals(ByteOrder.LITTLE_ENDIAN);
    int top;
    long fraction; // The 63 bits after the binary point.
    if (X87 || this == F12) {
      top = data.getChar(little ? at + 8 : at + size - 10);
      fraction = data.getLong(little ? at : at + size - 8) & Long.MAX_VALUE;
    } else {
      top = data.getChar(little ? at + 14 : at);
      fraction = data.getLong(little ? at + 6 : at + 2) >>> 1;
    }
    int exponent = top & 0x7fff;
    double magnitude =
        exponent == 0x7fff && fraction != 0
            ? Double.NaN
            : Math.scalb(1 + (double) fraction * 0x1p-63, exponent - 16383);
    return top >> 15 == 0 ? magnitude : -magnitude;
  }
}
