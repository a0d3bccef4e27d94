package org.agecmpc.internal.formats.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Text in another encoding, as UTF-8. */
final class Utf8Stream extends InputStream {
  private final Charset charset;
  private final Reader reader;
  private final char[] chars = new char[1 << 13];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Stream(InputStream in, Charset charset) {
    this.charset = charset;
    this.reader = new InputStreamReader(in, charset.newDecoder());
  }

  /** The encoding that a byte-order mark names, or that the zero bytes of UTF-16 betray. */
  static @Nullable Charset detect(String start) {
    if (start.startsWith("\u00ff\u00fe\0\0") || start.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      return StandardCharsets.UTF_8;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.min(zeros[0], zeros[1]) > 0 || Math.max(zeros[0], zeros[1]) <= start.length() / 4) {
      return null;
    }
    return zeros[1] > 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  @Override
  public int read() throws IOException {
    return refill() ? Byte.toUnsignedInt(pending.get()) : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!refill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(into, offset, count);
    return count;
  }

  private boolean refill() throws IOException {
    if (pending.hasRemaining()) {
      return true;
    }
    try {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, reader.read(chars, count, 1));
      }
      pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
      return true;
    } catch (CharacterCodingException malformed) {
      throw new IOException(
          "it is not valid " + charset + "; name its encoding with --encoding", malformed);
    }
  }
}
