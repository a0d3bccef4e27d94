package org.agecmpc.internal.formats.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.csv.PlainRows;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, over a window of bytes that {@link PlainRows} may read directly. */
public final class TextWindow {
  private static final int WINDOW = 1 << 18;

  public final String name;

  /** The unread bytes are those from {@link #at} to {@link #end}, where a zero stands guard. */
  public byte[] bytes = new byte[WINDOW + 1];

  public int at;
  public int end;

  /** The number of lines that have been read. */
  public long line;

  private final InputStream in;
  private final boolean encodingKnown;
  private boolean exhausted;
  private boolean windows1252;

  public TextWindow(InputBytes input, @Nullable Charset given) {
    Charset marked = Utf8Stream.detect(input.start());
    Charset charset = marked == null ? given : marked;
    this.name = input.name;
    this.encodingKnown = charset != null;
    this.in =
        charset == null || charset.equals(StandardCharsets.UTF_8)
            ? input.stream
            : new Utf8Stream(input.stream, charset);
    fill();
    if (end >= 3 && bytes[0] == (byte) 0xef && bytes[1] == (byte) 0xbb && bytes[2] == (byte) 0xbf) {
      at = 3;
    }
  }

  /** Whether some line was not UTF-8, and no encoding was named. */
  public boolean assumedWindows1252() {
    return windows1252;
  }

  /** The next line without its end, which is LF, CR, CR LF or CR CR LF; or null. */
  public @Nullable String nextLine() {
    int length = lineLength(0);
    if (length == 0 && at == end) {
      return null;
    }
    String text = decode(length);
    at += length + endLength(length);
    line++;
    return text;
  }

  /** The next lines, not consumed: at most this many, and fewer if they are long. */
  public String peek(int lines) {
    int offset = 0;
    for (int i = 0; i < lines && (i < 3 || offset < WINDOW); i++) {
      offset += lineLength(offset);
      offset += endLength(offset);
    }
    return decode(offset);
  }

  /** Moves the unread bytes to the front and reads more. False at the end of the file. */
  public boolean fill() {
    if (exhausted) {
      return false;
    }
    int unread = end - at;
    byte[] into = unread > bytes.length / 2 ? new byte[2 * bytes.length] : bytes;
    System.arraycopy(bytes, at, into, 0, unread);
    bytes = into;
    at = 0;
    try {
      end = unread + in.readNBytes(bytes, unread, bytes.length - 1 - unread);
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
    exhausted = end < bytes.length - 1;
    bytes[end] = 0;
    return end > unread;
  }

  private int lineLength(int offset) {
    for (int length = 0; length <= ReadLimits.ROW_BYTES; length++) {
      int next = byteAt(offset + length);
      if (next < 0 || next == '\n' || next == '\r') {
        return length;
      }
      if (next == 0) {
        throw new BadInputException(
            name
                + " holds zero bytes, so it is damaged or not text; save it as CSV, .xlsx, .npy or .mtx, or pass --encoding");
      }
    }
    throw new BadInputException(
        name
            + " has a row longer than "
            + (ReadLimits.ROW_BYTES >> 20)
            + " MiB, which is the limit; check its line ends, or keep fewer columns");
  }

  private int endLength(int offset) {
    if (byteAt(offset) != '\r') {
      return byteAt(offset) < 0 ? 0 : 1;
    }
    if (byteAt(offset + 1) == '\r' && byteAt(offset + 2) == '\n') {
      return 3;
    }
    return byteAt(offset + 1) == '\n' ? 2 : 1;
  }

  private int byteAt(int offset) {
    return at + offset < end || fill() ? Byte.toUnsignedInt(bytes[at + offset]) : -1;
  }

  private String decode(int length) {
    String text = new String(bytes, at, length, StandardCharsets.UTF_8);
    if (text.indexOf(0xfffd) < 0 || encodingKnown) {
      return text;
    }
    byte[] again = text.getBytes(StandardCharsets.UTF_8);
    if (Arrays.equals(again, 0, again.length, bytes, at, at + length)) {
      return text;
    }
    windows1252 = true;
    return new String(bytes, at, length, Charset.forName("windows-1252"));
  }
}
