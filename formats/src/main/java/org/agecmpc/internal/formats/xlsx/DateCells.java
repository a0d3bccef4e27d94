package org.agecmpc.internal.formats.xlsx;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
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

  /** The decimals that are a whole number of milliseconds are the multiples of this: 27 ms. */
  private static final BigDecimal WHOLE_MILLISECONDS = new BigDecimal("0.0000003125");

  /** The 1900 system counts a 29 February 1900, which never was. */
  private static final long FALSE_LEAP_DAY = 60;

  /** What a number format shows. */
  private enum Shown {
    NUMBER,
    DATE,
    /** A time of day alone. */
    TIME,
    /** Hours that go on past a day, as in [h]:mm. */
    ELAPSED
  }

  private final List<Shown> styles = new ArrayList<>();

  /** Whether to spell cells as other owners of a stored job may have done already. */
  private final boolean frozen;

  private boolean from1904;
  private boolean before1900;

  DateCells(boolean frozen) {
    this.frozen = frozen;
  }

  void countFrom1904() {
    from1904 = true;
  }

  /** Conditional formats have number formats of their own, whose ids mean nothing to a cell. */
  void readStyles(XmlPart xml) throws XMLStreamException {
    Map<Integer, Shown> custom = new HashMap<>();
    List<Integer> formatIds = new ArrayList<>();
    while (xml.nextChild(1)) {
      boolean formats = xml.is("numFmts");
      boolean cellStyles = xml.is("cellXfs");
      while ((formats || cellStyles) && xml.nextChild(2)) {
        String id = xml.attribute("numFmtId");
        int format = id.isEmpty() ? 0 : Integer.parseInt(id);
        if (formats) {
          custom.put(format, shownBy(xml.attribute("formatCode")));
        } else if (xml.is("xf")) {
          formatIds.add(format);
        }
      }
    }
    xml.finish();
    formatIds.forEach(id -> styles.add(custom.getOrDefault(id, builtIn(id))));
  }

  boolean isDate(String style) {
    return shown(style) != Shown.NUMBER;
  }

  private Shown shown(String style) {
    int index = styles.isEmpty() || style.isEmpty() ? 0 : Integer.parseInt(style);
    return index < styles.size() ? styles.get(index) : Shown.NUMBER;
  }

  /** Whether a date was counted backwards from 1900, on which writers differ by a day. */
  boolean hasDatesBefore1900() {
    return before1900;
  }

  String ofSerial(BigDecimal stored, String style) {
    double serial = stored.doubleValue();
    if (Math.abs(serial) > LAST_DAY + 1) {
      return "the date " + stored.toPlainString();
    }
    Shown shown = shown(style);
    long milliseconds = milliseconds(stored);
    boolean length =
        shown == Shown.ELAPSED ? !frozen || serial < 0 : shown == Shown.TIME && serial < 0;
    if (length) {
      return DateText.of(Duration.ofMillis(milliseconds));
    }
    long days = Math.floorDiv(milliseconds, DAY_MILLISECONDS);
    LocalTime time = LocalTime.MIDNIGHT.plus(Duration.ofMillis(milliseconds));
    // Only in the 1904 system is day 0 a date.
    if (serial >= 0 && serial < 1 && (frozen || !from1904 || shown == Shown.TIME)) {
      return spell(time);
    } else if (from1904) {
      return DateText.of(LocalDate.of(1904, 1, 1).plusDays(days).atTime(time));
    }
    before1900 |= days < 0;
    LocalDate dayZero = LocalDate.of(1899, 12, days > 0 && days <= FALSE_LEAP_DAY ? 31 : 30);
    String text = DateText.of(dayZero.plusDays(days).atTime(time));
    return days == FALSE_LEAP_DAY && !frozen ? text.replace("-03-01", "-02-29") : text;
  }

  /** Days that were stored with few decimals mean the whole second that they were rounded from. */
  private long milliseconds(BigDecimal days) {
    double exact = days.doubleValue() * DAY_MILLISECONDS;
    long second = 1000 * Math.round(exact / 1000);
    boolean rounded =
        !frozen
            && days.remainder(WHOLE_MILLISECONDS).signum() != 0
            && Math.abs(exact - (double) second) <= days.ulp().doubleValue() * DAY_MILLISECONDS / 2;
    return rounded ? second : Math.round(exact);
  }

  private String spell(LocalTime time) {
    return frozen ? time.toString() : DateText.of(time);
  }

  /** A date that is stored as ISO 8601 text, spelled as one that is stored as a number. */
  String ofIso(String stored) {
    String iso = stored.endsWith("Z") ? stored.substring(0, stored.length() - 1) : stored;
    try {
      if (iso.indexOf('-') < 0) {
        return spell(LocalTime.parse(iso.startsWith("T") ? iso.substring(1) : iso));
      }
      return DateText.of(LocalDateTime.parse(iso.indexOf('T') < 0 ? iso + "T00:00" : iso));
    } catch (DateTimeException unusual) {
      return "the date " + stored;
    }
  }

  private static Shown builtIn(int id) {
    if (id == 46 || id == 79) {
      return Shown.ELAPSED;
    } else if ((id >= 18 && id <= 21) || id == 45 || id == 47) {
      return Shown.TIME;
    }
    boolean date =
        (id >= 14 && id <= 22)
            || (id >= 27 && id <= 36)
            || (id >= 50 && id <= 58)
            || (id >= 71 && id <= 81);
    return date ? Shown.DATE : Shown.NUMBER;
  }

  private static Shown shownBy(String format) {
    StringBuilder letters = new StringBuilder();
    int at = 0;
    while (at < format.length()) {
      char c = Character.toLowerCase(format.charAt(at));
      if (c == '"' || c == '[') {
        int close = format.indexOf(c == '"' ? '"' : ']', at + 1);
        String inside = close < 0 ? "" : format.substring(at + 1, close).toLowerCase(Locale.ROOT);
        if (c == '[' && List.of("h", "hh", "m", "mm", "s", "ss").contains(inside)) {
          return Shown.ELAPSED;
        }
        at = close < 0 ? format.length() : close + 1;
      } else if ("dmyhs".indexOf(c) >= 0) {
        letters.append(c);
        at++;
      } else {
        at += c == '\\' || c == '_' || c == '*' ? 2 : 1;
      }
    }
    if (letters.isEmpty()) {
      return Shown.NUMBER;
    }
    // An m is a minute beside hours or seconds, and otherwise a month.
    String parts = letters.toString();
    boolean clock = parts.contains("h") || parts.contains("s");
    return clock && !parts.contains("d") && !parts.contains("y") ? Shown.TIME : Shown.DATE;
  }
}
