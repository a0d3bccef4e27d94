package org.agecmpc.internal.formats.input;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.jspecify.annotations.Nullable;

/** The bytes of a file, a pipe or standard input, unpacked if they are gzip. */
public final class InputBytes implements AutoCloseable {
  private static final int PEEK = 64;

  public final String name;
  public final InputStream stream;

  /** The file, if it can be read in any order: it is regular and not compressed. */
  public final @Nullable Path file;

  private final byte[] start;

  public InputBytes(String name, InputStream bytes, @Nullable Path file) throws IOException {
    InputStream buffered = new BufferedInputStream(bytes, PEEK);
    byte[] first = peek(buffered);
    boolean gzip = first.length > 1 && first[0] == 0x1f && first[1] == (byte) 0x8b;
    this.name = name;
    this.stream =
        gzip ? new BufferedInputStream(new Unpacked(name, new Counted(buffered)), PEEK) : buffered;
    this.start = gzip ? peek(stream) : first;
    this.file = gzip ? null : file;
  }

  public static InputBytes open(String file) throws IOException {
    if (file.equals("-")) {
      return new InputBytes(
          "standard input",
          new Counted(System.in) {
            @Override
            public void close() {}
          },
          null);
    }
    Path path;
    try {
      path = Path.of(file);
    } catch (InvalidPathException invalid) {
      throw new IOException("this system or locale cannot express that file name", invalid);
    }
    if (Files.isDirectory(path)) {
      throw new IOException("it is a directory");
    }
    if (!Files.isReadable(path)) {
      throw new IOException(Files.exists(path) ? "permission denied" : "no such file");
    }
    InputStream bytes = new FileInputStream(file);
    try {
      return new InputBytes(file, new Counted(bytes), Files.isRegularFile(path) ? path : null);
    } catch (IOException | RuntimeException failure) {
      bytes.close();
      throw failure;
    }
  }

  private static byte[] peek(InputStream stream) throws IOException {
    stream.mark(PEEK);
    byte[] start = stream.readNBytes(PEEK);
    stream.reset();
    return start;
  }

  /** The first bytes, one character each. */
  public String start() {
    return new String(start, StandardCharsets.ISO_8859_1);
  }

  /** A temporary file that only its owner can read, and that goes when it is closed. */
  public static FileChannel scratch() throws IOException {
    return FileChannel.open(
        Files.createTempFile("cmpc", ".tmp"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
  }

  private static class Counted extends FilterInputStream {
    long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      count += Math.max(0, read);
      return read;
    }

    /** GZIPInputStream silently drops later members if a slow pipe has nothing available. */
    @Override
    public int available() {
      return 1;
    }
  }

  private static final class Unpacked extends GZIPInputStream {
    private final String name;
    private final Counted packed;
    private long count;

    Unpacked(String name, Counted packed) throws IOException {
      super(packed, 1 << 16);
      this.name = name;
      this.packed = packed;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = super.read(into, offset, length);
      count += Math.max(0, read);
      ReadLimits.requireUnpacked(name, packed.count, count);
      return read;
    }

    /** Keeps the buffer above from looping, which would count a re-entered read twice. */
    @Override
    public int available() {
      return 0;
    }
  }
}
