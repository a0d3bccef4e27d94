package org.agecmpc.internal.formats.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;

/** The header of a NumPy .npy file, versions 1 to 3. A vector is one column. */
public record NpyHeader(
    NpyType type, ByteOrder order, boolean fortran, long rows, int columns, int length) {
  public static final String MAGIC = "\u0093NUMPY";
  private static final int MAX_LENGTH = 1 << 16;

  static NpyHeader read(String file, InputStream in) throws IOException {
    byte[] start = in.readNBytes(8);
    if (start.length < 8 || start[6] < 1 || start[6] > 3) {
      throw damaged(file);
    }
    int sizeBytes = start[6] == 1 ? 2 : 4;
    int length =
        ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(sizeBytes), 4))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    if (length < 0 || length > MAX_LENGTH) {
      throw damaged(file);
    }
    String text = new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    if (text.length() < length) {
      throw damaged(file);
    }
    text = text.replace('"', '\'').replace(" ", "");
    if (text.contains("'descr':[")) {
      throw new BadInputException(
          file
              + " holds records, not a matrix; convert it with numpy.lib.recfunctions.structured_to_unstructured");
    }
    String descr = between(file, text, "'descr':'", '\'');
    NpyType type = NpyType.of(file, descr);
    boolean fortran = text.contains("'fortran_order':True");
    if (fortran == text.contains("'fortran_order':False")) {
      throw damaged(file);
    }
    long[] shape = shape(file, between(file, text, "'shape':(", ')'));
    if (shape[0] == 0 || shape[1] == 0) {
      throw ReadErrors.noRows(file);
    }
    int columns = ReadLimits.requireColumns(file, shape[1]);
    if (shape[0] > Long.MAX_VALUE / 2 / columns / type.size) {
      throw damaged(file);
    }
    ByteOrder order = descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new NpyHeader(
        type, order, fortran && columns > 1, shape[0], columns, 8 + sizeBytes + length);
  }

  long dataBytes() {
    return rows * columns * type.size;
  }

  private static long[] shape(String file, String text) {
    String[] sizes = text.isEmpty() ? new String[0] : text.replace("L", "").split(",", 0);
    if (sizes.length > 2) {
      throw new BadInputException(
          file + " has " + sizes.length + " dimensions; reshape it to a matrix or a vector");
    }
    long[] shape = {1, 1};
    for (int i = 0; i < sizes.length; i++) {
      try {
        shape[i] = Long.parseLong(sizes[i]);
      } catch (NumberFormatException notASize) {
        throw damaged(file);
      }
      if (shape[i] < 0) {
        throw damaged(file);
      }
    }
    return shape;
  }

  private static String between(String file, String text, String prefix, char end) {
    int from = text.indexOf(prefix);
    int to = text.indexOf(end, from + prefix.length());
    if (from < 0 || to < 0) {
      throw damaged(file);
    }
    return text.substring(from + prefix.length(), to);
  }

  private static BadInputException damaged(String file) {
    return new BadInputException(
        file + " has a damaged or unknown .npy header; save it again with numpy.save");
  }
}
