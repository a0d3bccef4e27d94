package org.agecmpc.internal.party;

import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;

/**
 * Values from one seed, none of them handed out twice. Parties that share the seed get the same
 * values if they make the same calls in the same order. For one thread.
 */
public final class Draws {
  private final KeyStream keys;
  private long stream;

  public Draws(KeyStream keys) {
    this.keys = keys;
  }

  /** Writes uniform residues. */
  public void residues(Field field, int[] out, int offset, int length) {
    keys.residues(field, stream++, 0, out, offset, length);
  }

  /** Writes uniform bytes. */
  public void bytes(byte[] out, int offset, int length) {
    keys.bytes(stream++, 0, out, offset, length);
  }

  @Override
  public String toString() {
    return "Draws[redacted]";
  }
}
