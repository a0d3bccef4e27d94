package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Category;

/** One line under [columns] in a data set's file. */
final class ColumnFormat {

  private static final int LONGEST_TEXT = 200;

  /** The most digits of a number before its point, and the most after it. */
  private static final int MAX_DIGITS = 100;

  private ColumnFormat() {}

  static DatasetColumn parse(Toml columns, String name) {
    if (!isPrintable(name)) {
      throw columns.fault(
          Texts.quote(name.substring(0, Math.min(name.length(), 40))),
          "cannot name a column; use from 1 to " + LONGEST_TEXT + " characters, on one line");
    }
    if (!(columns.value(name) instanceof Toml line)) {
      throw columns.fault(
          name, "must be written as { type = \"number\", bound = 100 } or the like");
    }
    line.value("type");
    String kind = line.choice("type", "", "number", "boolean", "level", "date", "key");
    line.allow(
        switch (kind) {
          case "number" -> "type, decimals, bound, negative, rounded, gaps";
          case "boolean" -> "type, words, gaps";
          case "level" -> "type, levels, gaps";
          case "date" -> "type, rounded, gaps";
          default -> "type, gaps";
        });
    Type type =
        switch (kind) {
          case "number" -> decimal(line);
          case "boolean" -> new Type.Bool();
          case "level" -> new Type.Level(levels(line, "levels", 1, Category.MAX_LEVELS));
          case "date" -> new Type.Day();
          default -> new Type.Key();
        };
    List<String> words = List.of();
    if (type instanceof Type.Bool) {
      words = line.has("words") ? levels(line, "words", 2, 2) : DatasetColumn.DIGITS;
    }
    return new DatasetColumn(
        new Attribute(name, type, line.flag("gaps", false)),
        line.flag("negative", false),
        line.flag("rounded", false),
        words);
  }

  private static Type decimal(Toml line) {
    int decimals = line.integer("decimals", 0, MAX_DIGITS, 0);
    BigDecimal bound = line.asNumber("bound", line.value("bound"));
    if (bound.signum() < 0) {
      throw line.fault("bound", "is the largest absolute value, and cannot be negative");
    }
    if (bound.compareTo(BigDecimal.ONE.scaleByPowerOfTen(MAX_DIGITS)) > 0) {
      throw line.fault("bound", "is past the limit of 1e" + MAX_DIGITS + "; use a larger unit");
    }
    return new Type.Decimal(decimals, bound.movePointRight(decimals).toBigInteger());
  }

  private static List<String> levels(Toml line, String setting, int least, int most) {
    List<String> levels = line.strings(setting);
    if (levels.size() < least || levels.size() > most) {
      throw line.fault(
          setting,
          least == most
              ? "must be the word for no, and then that for yes"
              : "must list from 1 to " + most + " levels");
    }
    if (!levels.stream().allMatch(ColumnFormat::isPrintable)) {
      throw line.fault(
          setting, "must each have from 1 to " + LONGEST_TEXT + " characters, on one line");
    }
    if (Set.copyOf(levels).size() < levels.size()) {
      throw line.fault(setting, "has a word twice; keep one");
    }
    return levels;
  }

  /** Whether a text is short, can be shown, and survives UTF-8. */
  static boolean isPrintable(String text) {
    return !text.isEmpty()
        && text.length() <= LONGEST_TEXT
        && text.codePoints()
            .noneMatch(
                c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE);
  }

  static String text(DatasetColumn column) {
    List<String> settings = new ArrayList<>();
    Type type = column.type();
    if (type instanceof Type.Decimal number) {
      settings.add("type = \"number\"");
      settings.add("decimals = " + number.scale());
      settings.add("bound = " + JobFile.number(new BigDecimal(number.bound(), number.scale())));
      settings.add(column.negative() ? "negative = true" : "");

    } else if (type instanceof Type.Bool) {
      settings.add("type = \"boolean\"");
      boolean usual = column.words().isEmpty() || column.words().equals(DatasetColumn.DIGITS);
      settings.add(usual ? "" : "words = " + JobFile.list(column.words()));
    } else if (type instanceof Type.Level category) {
      settings.add("type = \"level\"");
      settings.add("levels = " + JobFile.list(category.levels()));
    } else {
      settings.add(type instanceof Type.Day ? "type = \"date\"" : "type = \"key\"");
    }
    settings.add(column.rounded() ? "rounded = true" : "");
    settings.add(column.attribute().nullable() ? "gaps = true" : "");
    settings.removeIf(String::isEmpty);
    return JobFile.bare(column.name()) + " = { " + String.join(", ", settings) + " }\n";
  }
}
