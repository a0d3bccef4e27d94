package org.agecmpc.internal.local;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.sql.files.TableOpener;
import org.agecmpc.internal.table.plain.ChosenRows;
import org.agecmpc.internal.table.plain.ReadRules;

/** The tables of a call to the Java API, for a task in SQL. */
public final class MatrixTables {
  private MatrixTables() {}

  /** Opens them as the options say, and refuses an option that would be passed over. */
  public static Map<String, TableOpener> of(Map<String, Matrix> tables, Options options) {
    if (options.dropsMissing()
        || options.checksKeys()
        || options.repeatingInput().isPresent()
        || options.modulus().isPresent()
        || options.verifies()) {
      throw new BadInputException(
          "SQL says itself how rows are matched and what becomes of nulls; leave out the options for dropped rows, key checks, repeated keys, a modulus and verification");
    }
    ReadRules rules =
        ChosenRows.literal(MatrixInputs.cellRules(options))
            .withKeys(
                options.joinsExactly()
                    ? ReadRules.Keys.JOINED_EXACTLY
                    : options.joinsNumerically()
                        ? ReadRules.Keys.JOINED_AS_NUMBERS
                        : options.joins() ? ReadRules.Keys.JOINED : ReadRules.Keys.CHECKED);
    Map<String, TableOpener> openers = new TreeMap<>();
    tables.forEach(
        (name, matrix) -> {
          TableOpener opener =
              new TableOpener(
                  rules,
                  options.categories(),
                  chooser -> ChosenRows.of(name, matrix, List.of(), chooser));
          if (openers.put(name.toLowerCase(Locale.ROOT), opener) != null) {
            throw new BadInputException(
                "two tables are called " + name + " in some letter case; rename one");
          }
        });
    return openers;
  }
}
