package org.agecmpc.internal.net.transport;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.Metadata;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.config.Membership;

/** The sizes that both ends keep to, and blocks as bytes. */
public final class Wire {
  public static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** The header that holds the digest of the caller's cluster file. */
  public static final Metadata.Key<String> CLUSTER =
      Metadata.Key.of("cmpc-cluster", Metadata.ASCII_STRING_MARSHALLER);

  private byte[] bytes = new byte[0];

  /**
   * A stream's flow-control window. A party's streams together keep about 8 MiB in flight, which
   * fills 1 Gbit/s at 50 ms. These buffers lie outside the heap, but share its limit.
   */
  public static int window(Membership cluster) {
    long all = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 64);
    return (int) Math.max(64 << 10, all / cluster.workers().size());
  }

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
