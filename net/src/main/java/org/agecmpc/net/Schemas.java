package org.agecmpc.net;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.Matrix;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.NamedColumns;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.net.client.WarningLog;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.DatasetWording;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.table.plain.ChosenRows;
import org.agecmpc.internal.table.plain.ReadRules;

/** Writes the files of data sets, as {@code cmpc describe --dataset} does. */
public final class Schemas {

  private static final Wording ARGUMENTS =
      (setting, value) ->
          setting == Setting.CATEGORIES
              ? Optional.of("its name among the categories")
              : new DatasetWording().spell(setting, value);

  private Schemas() {}

  /**
   * Returns a data set's file for all columns of a table. Every party will read it, so its bounds
   * and its rows are rounded up. Add a {@code [policy]} below it, and save it for {@link
   * Party#publish}.
   *
   * @param source the party that will publish it
   * @param key the columns that identify a person, or none. The table's row names stand for one
   *     that it does not have.
   * @param categories the columns that hold levels. Other text must be dates, or yes and no.
   */
  public static String describe(
      Matrix table, String dataset, String source, List<String> key, List<String> categories) {
    String name = DatasetFile.checkName(dataset);

    return ARGUMENTS.call(
        () -> {
          try (DatasetRows rows =
              read(table, name, source, key, categories, OptionalInt.empty(), false)) {
            WarningLog log = new WarningLog(System.getLogger("org.agecmpc.net"));
            rows.warnings().stream().map(ARGUMENTS::apply).forEach(log::note);
            return DatasetFile.of("the schema of " + name, rows.schema()).description();
          }
        });
  }

  /** Reads a table, and derives its schema. */
  static DatasetRows read(
      Matrix table,
      String name,
      String source,
      List<String> key,
      List<String> categories,
      OptionalInt decimals,
      boolean matrix) {
    NamedColumns columns =
        new NamedColumns(
            key.isEmpty() ? List.of() : List.of(key),
            categories,
            ChosenRows.literal(ReadRules.DEFAULTS));
    return DatasetRows.describe(
        ChosenRows.of(name, table, key, columns),
        name,
        List.of(Member.checkName(source)),
        decimals,
        matrix);
  }
}
