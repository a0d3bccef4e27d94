package org.agecmpc.internal.net.transport;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/** Blocks as the bytes of a message, through one reused buffer. */
public final class BlockPacker {
  private byte[] bytes = new byte[0];

  /**
   * Packs a block into this object's buffer, valid until the next call. Keep one object for each
   * receiver, so that no mistake about that can hand a worker another's point.
   */
  public ByteString pack(Block block) {
    int length = room(block);
    block.pack(bytes, 0);
    return UnsafeByteOperations.unsafeWrap(bytes, 0, length);
  }

  /** Fills a block of the expected shape, and returns whether the bytes were its residues. */
  public boolean unpack(Field field, ByteString packed, Block into) {
    if (packed.size() != room(into)) {
      return false;
    }
    packed.copyTo(bytes, 0);
    return into.unpack(field, bytes, 0);
  }

  private int room(Block block) {
    int length = block.size() * Block.BYTES_PER_RESIDUE;
    if (bytes.length < length) {
      bytes = new byte[length];
    }
    return length;
  }
}
