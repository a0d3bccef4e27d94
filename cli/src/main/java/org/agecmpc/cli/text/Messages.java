package org.agecmpc.cli.text;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.message.Wording;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for standard error while a command runs, so that whatever any class prints there is
 * worded for the user and made {@link Visible}. One {@code println} is one message: a line break
 * inside its text does not start another.
 */
public final class Messages extends PrintStream {
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private final Wording wording;
  private final Consumer<String> reader;

  public Messages(Wording wording, Consumer<String> reader) {
    super(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
    this.wording = wording;
    this.reader = reader;
  }

  @Override
  public synchronized void print(@Nullable String text) {
    String whole = String.valueOf(text);
    pending.writeBytes(whole.getBytes(StandardCharsets.UTF_8));
    if (whole.endsWith("\n")) {
      deliver();
    }
  }

  @Override
  public synchronized void write(int b) {
    pending.write(b);
    if (b == '\n') {
      deliver();
    }
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = 0; i < length; i++) {
      write(bytes[offset + i]);
    }
  }

  /** Delivers a last message that has no line break. */
  @Override
  public synchronized void close() {
    if (pending.size() > 0) {
      deliver();
    }
  }

  private void deliver() {
    String text = pending.toString(StandardCharsets.UTF_8).replaceFirst("\r?\n\\z", "");
    pending.reset();
    reader.accept(Visible.message(wording.apply(text)));
  }
}
