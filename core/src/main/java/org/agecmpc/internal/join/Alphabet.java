package org.agecmpc.internal.join;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.PartyId;

/** What the cells of a shuffled table are: how they are masked, and how they travel. */
sealed interface Alphabet {
  /** The most cells of one call. */
  int CELLS = Context.MAX_MESSAGE_BYTES / Integer.BYTES;

  /** Adds (sign 1) or subtracts (sign −1) uniform cells. */
  void mask(Draws draws, int sign, int[] cells, int offset, int length);

  void send(Context context, PartyId to, int[] cells, int offset, int length);

  void receive(Context context, PartyId from, int[] cells, int offset, int length);

  /** Residues of a prime. */
  final class Residues implements Alphabet {
    private final Field field;
    private final Block block = new Block();

    Residues(Field field) {
      this.field = field;
    }

    @Override
    public void mask(Draws draws, int sign, int[] cells, int offset, int length) {
      draws.residues(field, block.resize(1, length).cells(), 0, length);
      Arithmetic.addScaled(field, sign, block.cells(), 0, cells, offset, length);
    }

    @Override
    public void send(Context context, PartyId to, int[] cells, int offset, int length) {
      System.arraycopy(cells, offset, block.resize(1, length).cells(), 0, length);
      context.send(to, block);
    }

    @Override
    public void receive(Context context, PartyId from, int[] cells, int offset, int length) {
      context.receive(from, field, block.resize(1, length));
      System.arraycopy(block.cells(), 0, cells, offset, length);
    }
  }

  /** Words of 32 bits, under XOR. */
  final class Bits implements Alphabet {
    private static final int CELLS_PER_CALL = 1024;

    private final byte[] bytes;
    private final IntBuffer view;

    /** Makes room for the calls on a table of so many cells. */
    Bits(int cells) {
      bytes = new byte[Integer.BYTES * Math.min(CELLS, cells)];
      view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    }

    @Override
    public void mask(Draws draws, int sign, int[] cells, int offset, int length) {
      draws.bytes(bytes, 0, Integer.BYTES * length);
      for (int from = 0; from < length; from += CELLS_PER_CALL) {
        xor(cells, offset, from, Math.min(length, from + CELLS_PER_CALL));
      }
    }

    private void xor(int[] cells, int offset, int from, int to) {
      for (int i = from; i < to; i++) {
        cells[offset + i] ^= view.get(i);
      }
    }

    @Override
    public void send(Context context, PartyId to, int[] cells, int offset, int length) {
      view.put(0, cells, offset, length);
      context.send(to, bytes, Integer.BYTES * length);
    }

    @Override
    public void receive(Context context, PartyId from, int[] cells, int offset, int length) {
      context.receive(from, bytes, Integer.BYTES * length);
      view.get(0, cells, offset, length);
    }
  }
}
