package org.agecmpc.internal.formats.xlsx;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.agecmpc.internal.formats.DateText;

/** A sheet stores a date as a number of days; only the cell's style tells the two apart. */
final class DateCells {
  /** 31 December 9999. */
  private static final double LAST_DAY = 2_958_465;

  private static final long DAY_MILLISECONDS = 86_400_000;
  private static final String OUT_OF_RANGE = "a date out of range";

  private final BitSet dateStyles = new BitSet();
  private boolean from1904;

  void countFrom1904() {
    from1904 = true;
  }

  /** Conditional formats have number formats of their own, whose ids mean nothing to a cell. */
  void readStyles(XmlPart xml) throws XMLStreamException {
    Map<Integer, Boolean> custom = new HashMap<>();
    List<Integer> styles = new ArrayList<>();
    while (xml.nextChild(1)) {
      boolean formats = xml.is("numFmts");
      boolean cellStyles = xml.is("cellXfs");
      while ((formats || cellStyles) && xml.nextChild(2)) {
        String id = xml.attribute("numFmtId");
        int format = id.isEmpty() ? 0 : Integer.parseInt(id);
        if (formats) {
          custom.put(format, showsDate(xml.attribute("formatCode")));
        } else if (xml.is("xf")) {
          styles.add(format);
        }
      }
    }
    xml.finish();
    for (int style = 0; style < styles.size(); style++) {
      int format = styles.get(style);
      dateStyles.set(style, custom.getOrDefault(format, isBuiltInDate(format)));
    }
  }

  boolean isDate(String style) {
    return !dateStyles.isEmpty() && dateStyles.get(style.isEmpty() ? 0 : Integer.parseInt(style));
  }

  String ofSerial(double serial) {
    if (serial < 0 || serial > LAST_DAY) {
      return OUT_OF_RANGE;
    }
    // The 1900 system counts a 29 February 1900, which never was.
    LocalDate dayZero =
        from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 61 ? 31 : 30);
    long milliseconds = Math.round(serial * DAY_MILLISECONDS);
    LocalDateTime moment =
        dayZero
            .plusDays(milliseconds / DAY_MILLISECONDS)
            .atTime(LocalTime.ofNanoOfDay(milliseconds % DAY_MILLISECONDS * 1_000_000));
    return serial < 1 ? moment.toLocalTime().toString() : DateText.of(moment);
  }

  /** A date that is stored as ISO 8601 text, spelled as one that is stored as a number. */
  static String ofIso(String stored) {
    String iso = stored.endsWith("Z") ? stored.substring(0, stored.length() - 1) : stored;
    try {
      if (iso.indexOf('-') < 0) {
        return LocalTime.parse(iso.startsWith("T") ? iso.substring(1) : iso).toString();
      }
      return DateText.of(LocalDateTime.parse(iso.indexOf('T') < 0 ? iso + "T00:00" : iso));
    } catch (DateTimeException unusual) {
      return "the date " + stored;
    }
  }

  private static boolean isBuiltInDate(int id) {
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || (id >= 71 && id <= 81);
  }

  private static boolean showsDate(String format) {
    int at = 0;
    while (at < format.length()) {
      char c = Character.toLowerCase(format.charAt(at));
      if (c == '"' || c == '[') {
        int close = format.indexOf(c == '"' ? '"' : ']', at + 1);
        String inside = close < 0 ? "" : format.substring(at + 1, close).toLowerCase(Locale.ROOT);
        if (c == '[' && List.of("h", "hh", "m", "mm", "s", "ss").contains(inside)) {
          return true;
        }
        at = close < 0 ? format.length() : close + 1;
      } else if ("dmyhs".indexOf(c) >= 0) {
        return true;
      } else {
        at += c == '\\' || c == '_' || c == '*' ? 2 : 1;
      }
    }
    return false;
  }
}
