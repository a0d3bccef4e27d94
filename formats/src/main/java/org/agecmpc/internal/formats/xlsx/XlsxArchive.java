package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadLimits;

/** Checks a workbook against the limits before the library, which has none, reads it. */
final class XlsxArchive {
  private static final int MAX_PARTS = 10_000;

  /** Escapes can make a character ten bytes long. */
  private static final int MAX_RUN = 10 * ReadLimits.CELL_CHARACTERS;

  /** The last column of a sheet is XFD. */
  private static final int COLUMN_LETTERS = 3;

  private final String name;
  private final long packed;
  private long unpacked;
  private boolean hasStyles;

  XlsxArchive(String name, Path file) throws IOException {
    this.name = name;
    this.packed = Files.size(file);
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      if (zip.getEntry("[Content_Types].xml") == null
          || zip.getEntry("xl/workbook.bin") != null
          || zip.getEntry("word/document.xml") != null) {
        throw new BadInputException(
            name
                + " is a ZIP archive (such as .ods, .xlsb or .npz), but not .xlsx; unpack it, or save it as .xlsx, CSV or .npy");
      }
      if (zip.size() > MAX_PARTS) {
        throw pastLimit(MAX_PARTS + " parts");
      }
      for (ZipEntry part : Collections.list(zip.entries())) {
        String path = part.getName().toLowerCase(Locale.ROOT);
        hasStyles |= path.contains("styles");
        try (InputStream in = zip.getInputStream(part)) {
          scan(in, path);
        }
      }
    }
  }

  boolean hasStyles() {
    return hasStyles;
  }

  private void scan(InputStream in, String path) throws IOException {
    boolean sheet = path.contains("worksheets/");
    boolean inMemory = path.contains("sharedstrings") || path.contains("styles");
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    int run = 0;
    int recent = 0;
    int letters = -1;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      size += count;
      unpacked += count;
      ReadLimits.requireUnpacked(name, packed, unpacked);
      if (inMemory && size > ReadLimits.XLSX_TEXT_BYTES) {
        throw pastLimit((ReadLimits.XLSX_TEXT_BYTES >> 20) + " MiB of text or styles");
      }
      for (int i = 0; i < count && (sheet || inMemory); i++) {
        byte next = buffer[i];
        run = next == '<' ? 0 : run + 1;
        recent = recent << 8 | (next & 0xff);
        // Counts the letters of an address such as r="AB12": the library allocates a row up to it.
        letters =
            recent == (' ' << 24 | 'r' << 16 | '=' << 8 | '"')
                ? 0
                : letters >= 0 && next >= 'A' && next <= 'Z' ? letters + 1 : -1;
        if (run > MAX_RUN) {
          throw pastLimit(ReadLimits.CELL_CHARACTERS + " characters in a cell");
        }
        if (sheet && letters > COLUMN_LETTERS) {
          throw pastLimit("16384 columns in a sheet");
        }
      }
    }
  }

  private BadInputException pastLimit(String limit) {
    return new BadInputException(
        name + " is past the limit of " + limit + "; save the table alone as CSV");
  }
}
