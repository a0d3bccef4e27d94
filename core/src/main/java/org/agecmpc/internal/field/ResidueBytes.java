package org.agecmpc.internal.field;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Residues in three bytes each. All but the last move as an int that overlaps its successor. */
final class ResidueBytes {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private ResidueBytes() {}

  static void pack(int[] cells, int length, byte[] bytes, int offset) {
    for (int i = 0; i < length - 1; i++) {
      INT.set(bytes, offset + 3 * i, cells[i]);
    }
    for (int part = 0; part < 3 && length > 0; part++) {
      bytes[offset + 3 * (length - 1) + part] = (byte) (cells[length - 1] >> (8 * part));
    }
  }

  static boolean unpack(Field field, byte[] bytes, int offset, int[] cells, int length) {
    if (length == 0) {
      return true;
    }
    for (int i = 0; i < length - 1; i++) {
      cells[i] = ((int) INT.get(bytes, offset + 3 * i) << 8) >> 8;
    }
    int last = offset + 3 * (length - 1);
    cells[length - 1] =
        (bytes[last] & 0xff) | (bytes[last + 1] & 0xff) << 8 | bytes[last + 2] << 16;
    int half = field.prime() >> 1;
    int excess = 0;
    for (int i = 0; i < length; i++) {
      excess |= (half - cells[i]) | (half + cells[i]);
    }
    return excess >= 0;
  }
}
