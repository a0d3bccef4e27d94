package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import org.agecmpc.IncompleteException;

/** What a round does about stored shares that are damaged, or gone. */
final class Damage {
  private Damage() {}

  interface Reading {
    void run() throws IOException;
  }

  /** Ends the round in a way that is worth a retry, once the shares are dealt with. */
  static void reading(Reading onDamage, Reading reading) {
    try {
      try {
        reading.run();
      } catch (StreamCorruptedException | NoSuchFileException e) {
        onDamage.run();
        throw new IncompleteException("its shares are damaged or were replaced", e);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
