package org.agecmpc.internal.net.direct;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The decrypted bytes of a connection, for one thread. */
interface Inflow {
  /**
   * Waits for the next bytes, and returns from one to so many. They are valid until the next call.
   *
   * @throws IOException also at the connection's end
   */
  ByteBuffer next(int most) throws IOException;

  /** Waits for exactly so many bytes. */
  default byte[] read(int length) throws IOException {
    ByteBuffer all = ByteBuffer.allocate(length);
    while (all.hasRemaining()) {
      all.put(next(all.remaining()));
    }
    return all.array();
  }

  /** Takes up to so many bytes off a buffer, without copying them. */
  static ByteBuffer take(ByteBuffer from, int most) {
    ByteBuffer piece = from.slice(from.position(), Math.min(most, from.remaining()));
    from.position(from.position() + piece.remaining());
    return piece;
  }
}
