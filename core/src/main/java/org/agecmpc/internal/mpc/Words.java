package org.agecmpc.internal.mpc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.agecmpc.internal.field.SmallField;
import org.agecmpc.internal.party.Draws;

/** Elements of a binary field, 32 to a cell, with a lane for each of their bits. */
record Words(SmallField field) implements Alphabet {
  /** Plain bits under XOR. */
  static final Words BITS = new Words(SmallField.ofAtLeast(2));

  /** The words that are drawn at a time, which stay in the cache. */
  private static final int DRAWN = 1 << 14;

  @Override
  public int lanes() {
    return field.bits();
  }

  @Override
  public void draw(Draws draws, int[][] into, int count) {
    byte[] bytes = new byte[Integer.BYTES * Math.min(DRAWN, count)];
    for (int lane = 0; lane < lanes(); lane++) {
      for (int done = 0; done < count; done += DRAWN) {
        int length = Math.min(DRAWN, count - done);
        draws.bytes(bytes, 0, Integer.BYTES * length);
        view(bytes).get(into[lane], done, length);
      }
    }
  }

  @Override
  public void add(int sign, int[][] part, int[][] into, int first, int count) {
    for (int lane = 0; lane < lanes(); lane++) {
      BitPlanes.xorInto(part[lane], into[lane], first, count);
    }
  }

  @Override
  public int bytes(int count) {
    return lanes() * count * Integer.BYTES;
  }

  @Override
  public void pack(int[][] cells, int count, byte[] into) {
    IntBuffer view = view(into);
    for (int lane = 0; lane < lanes(); lane++) {
      view.put(cells[lane], 0, count);
    }
  }

  @Override
  public boolean unpack(byte[] bytes, int[][] into, int count) {
    IntBuffer view = view(bytes);
    for (int lane = 0; lane < lanes(); lane++) {
      view.get(into[lane], 0, count);
    }
    return true;
  }

  static IntBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
  }

  /** Seat n has the point n + 1. */
  @Override
  public void interpolate(int[] known, int[][][] values, int seat, int[][] into, int count) {
    int[] nodes = new int[values.length];
    Arrays.setAll(nodes, k -> k == 0 ? 0 : known[k - 1] + 1);
    int[] weights = field.weights(nodes, seat + 1);
    for (int out = 0; out < lanes(); out++) {
      Arrays.fill(into[out], 0, count, 0);
      for (int k = 0; k < values.length; k++) {
        for (int in = 0; in < lanes(); in++) {
          if ((field.multiply(weights[k], 1 << in) >> out & 1) != 0) {
            BitPlanes.xorInto(values[k][in], into[out], 0, count);
          }
        }
      }
    }
  }
}
