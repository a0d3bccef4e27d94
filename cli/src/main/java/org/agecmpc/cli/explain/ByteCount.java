package org.agecmpc.cli.explain;

import java.util.List;
import java.util.Locale;

/** A number of bytes, for a reader. */
public final class ByteCount {
  private static final List<String> UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB", "EB");

  private ByteCount() {}

  /** Such as "1.5 MB". */
  public static String of(long bytes) {
    double scaled = (double) bytes;
    int unit = 0;
    for (; scaled >= 999.95; unit++) {
      scaled /= 1000;
    }
    return String.format(Locale.ROOT, unit == 0 ? "%.0f %s" : "%.1f %s", scaled, UNITS.get(unit));
  }
}
