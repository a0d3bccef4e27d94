package org.agecmpc.internal.net.direct;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** The head of a frame: its kind in one byte, and the length of its body in four. */
record Frame(byte kind, int length) {
  static final byte OPEN = 1;
  static final byte MESSAGE = 2;
  static final byte RESIDUES = 3;
  static final byte HEARTBEAT = 4;
  static final byte END = 5;

  static final int HEAD_BYTES = 1 + Integer.BYTES;

  /** Reads a head, and refuses a body that is longer than a message may be. */
  static Frame read(Inflow in, int mostBytes) throws IOException {
    ByteBuffer head = ByteBuffer.wrap(in.read(HEAD_BYTES));
    Frame frame = new Frame(head.get(), head.getInt());
    if (frame.length < 0 || frame.length > mostBytes) {
      throw new ProtocolException("a frame is longer than " + mostBytes + " bytes");
    }
    return frame;
  }

  byte[] head() {
    return ByteBuffer.allocate(HEAD_BYTES).put(kind).putInt(length).array();
  }

  ProtocolException unexpected() {
    return new ProtocolException("a frame of kind " + kind + " is out of place");
  }
}
