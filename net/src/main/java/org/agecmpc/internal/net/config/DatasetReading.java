package org.agecmpc.internal.net.config;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;

/** The settings of a data set's file that say what its owner's cells mean. */
final class DatasetReading {

  private DatasetReading() {}

  static ReadRules parse(Toml root, DatasetSchema schema) {
    Map<String, Type> types = new HashMap<>();
    schema.columns().forEach(column -> types.put(column.name(), column.type()));
    Toml missing = root.table("na-in");
    Map<String, Set<String>> words = new HashMap<>();
    for (String column : missing.keys()) {
      if (!types.containsKey(column)) {
        throw missing.fault(column, "is not under [columns]; spell it as there");
      }
      words.put(column, words(missing, column));
    }
    Toml compared = root.table("levels-as");
    Map<String, LevelsAs> levels = new HashMap<>();
    for (String column : compared.keys()) {
      if (!(types.get(column) instanceof Type.Level)) {
        throw compared.fault(
            column, "is not a column of the type level; spell it as under [columns]");
      }
      levels.put(column, LevelsAs.valueOf(upper(compared.choice(column, "", "text", "numbers"))));
    }
    return ReadRules.DEFAULTS
        .withMissingWords(root.has("na") ? words(root, "na") : ReadRules.USUAL_MISSING_WORDS)
        .withMissingIn(words)
        .withLevelsAs(levels)
        .withDateOrder(
            root.has("date-order")
                ? DateOrder.valueOf(upper(root.choice("date-order", "", "dmy", "mdy")))
                : null);
  }

  private static Set<String> words(Toml section, String setting) {
    List<String> words = section.strings(setting);
    if (!words.stream().allMatch(word -> word.isEmpty() || ColumnFormat.isPrintable(word))) {
      throw section.fault(setting, "must be short words, each on one line");
    }
    if (words.size() > Category.MAX_LEVELS) {
      throw section.fault(setting, "is past the limit of " + Category.MAX_LEVELS + " words");
    }
    return Set.copyOf(words);
  }

  private static String upper(String word) {
    return word.toUpperCase(Locale.ROOT);
  }

  /** The lines of the settings that differ from the defaults. */
  static String text(ReadRules rules) {
    ReadRules own =
        rules
            .withMissing(ReadRules.Missing.ERROR)
            .withKeys(ReadRules.Keys.CHECKED)
            .withRepeats(false);
    StringBuilder text = new StringBuilder();
    new InputReading(List.of(), own)
        .settings()
        .forEach((setting, value) -> text.append(setting + " = " + value + "\n"));
    return text.toString();
  }
}
