package org.agecmpc.internal.join;

import static org.agecmpc.internal.join.SlicedBlocks.BYTES;
import static org.agecmpc.internal.join.SlicedBlocks.INTS;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import org.agecmpc.internal.party.Context;

/**
 * Opens terms among the workers. A term comes from a product of shares and would tell more than the
 * sum, so each pair of workers first adds a mask to both of theirs.
 */
final class TagOpening {
  private static final int ROWS_PER_MESSAGE = Context.MAX_MESSAGE_BYTES / BYTES;
  private static final int BYTES_PER_CALL = 1 << 12;

  private TagOpening() {}

  /** Replaces the first bytes of each block by their XOR over all workers. The rest must be 0. */
  static void open(Committee committee, int[] terms, int tagBytes) {
    Context context = committee.context();
    int rows = terms.length / INTS;
    int[] others = committee.others(-1);
    byte[] blocks = new byte[Math.min(rows, ROWS_PER_MESSAGE) * BYTES];
    IntBuffer view = ByteBuffer.wrap(blocks).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    byte[] sum = new byte[blocks.length];
    byte[] other = new byte[blocks.length];
    for (int first = 0; first < rows; first += ROWS_PER_MESSAGE) {
      int count = Math.min(ROWS_PER_MESSAGE, rows - first);
      int length = count * tagBytes;
      view.put(0, terms, first * INTS, count * INTS);
      copy(blocks, BYTES, sum, tagBytes, count, tagBytes);
      for (int seat : others) {
        committee.sharedWith(seat).bytes(other, 0, length);
        add(other, sum, length);
      }
      for (int seat : others) {
        context.send(committee.party(seat), sum, length);
      }
      for (int seat : others) {
        context.receive(committee.party(seat), other, length);
        add(other, sum, length);
      }
      copy(sum, tagBytes, blocks, BYTES, count, tagBytes);
      view.get(0, terms, first * INTS, count * INTS);
      context.progress((double) (first + count) / rows);
    }
  }

  private static void copy(byte[] from, int fromStep, byte[] to, int toStep, int rows, int bytes) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(from, row * fromStep, to, row * toStep, bytes);
    }
  }

  private static void add(byte[] term, byte[] sum, int length) {
    for (int from = 0; from < length; from += BYTES_PER_CALL) {
      add(term, sum, from, Math.min(length, from + BYTES_PER_CALL));
    }
  }

  private static void add(byte[] term, byte[] sum, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] ^= term[i];
    }
  }
}
