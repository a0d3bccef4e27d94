package org.agecmpc.cli.input;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.DeclaredColumns;
import org.agecmpc.internal.formats.FlaggedColumns;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Table;

/** Reads an owner's table for a data set, and says what its cells show. */
public final class DatasetReader {

  private DatasetReader() {}

  /**
   * Reads a table with the schema that it has.
   *
   * @param keys the columns of each key
   * @param decimals what to round to; otherwise text is exact and floats keep 12 digits
   */
  public static DatasetRows describe(
      Inputs.Request request,
      List<List<String>> keys,
      String name,
      List<String> sources,
      OptionalInt decimals) {
    ReadOptions options = new FlaggedColumns(request.options(), keys).reading();
    try (Table table = PythonPipes.open(request.file(), options)) {
      DatasetRows rows = DatasetRows.describe(table, name, sources, decimals);
      ReadWarnings.print(rows.warnings());
      return rows;
    }
  }

  /** Reads a table that must fit a data set. Flags may add to what its file says of reading. */
  public static DatasetRows read(Inputs.Request request, DatasetFile dataset) {
    ReadRules rules = rules(request.options().rules(), dataset);
    DeclaredColumns columns = new DeclaredColumns(dataset.schema(), rules);
    ReadOptions options =
        request.options().withRules(rules).withKeys(columns.keyNames()).withChooser(columns);
    try (Table table = PythonPipes.open(request.file(), options)) {
      DatasetRows rows = DatasetRows.read(table, dataset.schema());
      ReadWarnings.print(rows.warnings());
      return rows;
    }
  }

  /** Refuses {@code --missing}, which a data set has no use for. */
  public static void requireGapsKept(ReadRules flagged) {
    if (flagged.missing() != ReadRules.Missing.ERROR) {
      throw new BadInputException(
          "a data set keeps its gaps, and each query says what becomes of them; leave out --missing");
    }
  }

  private static ReadRules rules(ReadRules flagged, DatasetFile dataset) {
    requireGapsKept(flagged);
    ReadRules filed = dataset.rules();
    if (!flagged.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)
        && !flagged.missingWords().equals(filed.missingWords())) {
      throw belongsInFile("--na", "na = [...]", dataset);
    } else if (!flagged.missingIn().isEmpty() && !flagged.missingIn().equals(filed.missingIn())) {
      throw belongsInFile("--na-in", "na-in.COLUMN = [...]", dataset);
    } else if (flagged.dateOrder() == null) {
      return filed;
    } else if (filed.dateOrder() != null && filed.dateOrder() != flagged.dateOrder()) {
      throw new BadInputException(
          "--date-order contradicts the date-order in " + dataset.file() + "; correct one of them");
    }
    return filed.withDateOrder(flagged.dateOrder());
  }

  private static BadInputException belongsInFile(String flag, String line, DatasetFile dataset) {
    return new BadInputException(
        "%s must hold for every upload; leave it out, and put %s at the top of %s"
            .formatted(flag, line, dataset.file()));
  }
}
