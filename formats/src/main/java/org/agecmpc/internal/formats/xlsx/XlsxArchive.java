package org.agecmpc.internal.formats.xlsx;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.input.InputBytes;

/** The parts of a workbook, unpacked within the limits and checked against their checksums. */
final class XlsxArchive implements AutoCloseable {
  private static final int MAX_PARTS = 10_000;

  final String name;
  private final long packed;
  private final ZipFile zip;
  private final Map<String, ZipEntry> parts = new HashMap<>();
  private long unpacked;

  private XlsxArchive(String name, Path file) throws IOException {
    this.name = name;
    this.packed = Files.size(file);
    this.zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    try {
      if (zip.size() > MAX_PARTS) {
        throw pastLimit(MAX_PARTS + " parts");
      }
      zip.stream().forEach(part -> parts.put(fold(part.getName()), part));
      if (!has("[Content_Types].xml") || has("xl/workbook.bin") || has("word/document.xml")) {
        throw new BadInputException(
            name
                + " is a ZIP archive (such as .ods, .xlsb or .npz), but not .xlsx; unpack it, or save it as .xlsx, CSV or .npy");
      }
    } catch (RuntimeException failure) {
      zip.close();
      throw failure;
    }
  }

  /** A ZIP archive is read from its end, so one that comes through a pipe is copied first. */
  static XlsxArchive open(InputBytes input) throws IOException {
    if (input.file != null) {
      return new XlsxArchive(input.name, input.file);
    }
    Path copy = Files.createTempFile("cmpc", ".xlsx");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        input.stream.transferTo(out);
      }
      return new XlsxArchive(input.name, copy);
    } finally {
      // Windows keeps an open file.
      if (!copy.toFile().delete()) {
        copy.toFile().deleteOnExit();
      }
    }
  }

  boolean has(String part) {
    return parts.containsKey(fold(part));
  }

  /** Opens a sheet, which streams. */
  XmlPart stream(String part) throws IOException, XMLStreamException {
    return open(part, Long.MAX_VALUE);
  }

  /** Opens a part whose content will be kept in memory. */
  XmlPart load(String part) throws IOException, XMLStreamException {
    return open(part, ReadLimits.XLSX_TEXT_BYTES);
  }

  /** Looks for an ASCII word in a part, which is much faster than parsing it. */
  boolean mentions(String part, String word) throws IOException {
    long before = unpacked;
    try (InputStream bytes = new Unpacked(entry(part), Long.MAX_VALUE)) {
      byte[] block = new byte[1 << 16];
      String tail = "";
      for (int count; (count = bytes.read(block, 0, block.length)) >= 0; ) {
        // Without its zeros, UTF-16 is found too.
        String text =
            tail + new String(block, 0, count, StandardCharsets.ISO_8859_1).replace("\0", "");
        if (text.contains(word)) {
          return true;
        }
        tail = text.substring(Math.max(0, text.length() - word.length()));
      }
      return false;
    } finally {
      unpacked = before;
    }
  }

  private XmlPart open(String part, long limit) throws IOException, XMLStreamException {
    return new XmlPart(new Unpacked(entry(part), limit));
  }

  private ZipEntry entry(String part) throws IOException {
    ZipEntry entry = parts.get(fold(part));
    if (entry == null) {
      throw new IOException("its part " + ReadErrors.quote(part) + " is missing");
    }
    return entry;
  }

  private static String fold(String part) {
    String path = part.replace('\\', '/').toLowerCase(Locale.ROOT);
    return path.startsWith("/") ? path.substring(1) : path;
  }

  BadInputException pastLimit(String limit) {
    return new BadInputException(
        name + " is past the limit of " + limit + "; save the table alone as CSV");
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private final class Unpacked extends FilterInputStream {
    /** Escapes can make a character ten bytes long. */
    private static final int MAX_RUN = 10 * ReadLimits.CELL_CHARACTERS;

    private final ZipEntry entry;
    private final long limit;
    private final CRC32 checksum = new CRC32();
    private long size;

    /** The bytes since the last tag began, which the XML parser may be holding. */
    private int run;

    Unpacked(ZipEntry entry, long limit) throws IOException {
      super(zip.getInputStream(entry));
      this.entry = entry;
      this.limit = limit;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      if (count < 0) {
        if (checksum.getValue() != entry.getCrc()) {
          throw new IOException("a checksum does not match");
        }
        return count;
      }
      checksum.update(into, offset, count);
      size += count;
      unpacked += count;
      ReadLimits.requireUnpacked(name, packed, unpacked);
      if (size > limit) {
        throw pastLimit((limit >> 20) + " MiB of text or styles");
      }
      int tag = count - 1;
      while (tag >= 0 && into[offset + tag] != '<') {
        tag--;
      }
      run = tag < 0 ? run + count : count - tag;
      if (run > MAX_RUN) {
        throw pastLimit(ReadLimits.CELL_CHARACTERS + " characters in a cell");
      }
      return count;
    }
  }
}
