package org.agecmpc.cli.input;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Split;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.TableReview;

/** Warns of input that is accepted, but that is likely to give a plausible wrong answer. */
public final class ReadWarnings {
  /** Such as id, patient_id, patientId, "Country Code" and key. */
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(?i:(.*[^\\p{L}])?(p?id|uu?id|key|code|identifier)|id[^\\p{L}].*)|.*\\p{Ll}I[dD]");

  private ReadWarnings() {}

  /** Completes the reading of some tables, and says what their cells show. */
  public static void review(Collection<StoredTable> tables) {
    print(TableReview.of(tables));
    tables.stream().distinct().map(Header::of).forEach(ReadWarnings::ofZeros);
  }

  public static void print(List<String> warnings) {
    warnings.forEach(ReadWarnings::warn);
  }

  public static void ofZeros(Header table) {
    ReadRules rules = table.roles().rules();
    if (rules.statistics() && rules.missing() == ReadRules.Missing.ZERO) {
      warn(
          "--missing zero takes each missing cell of "
              + table.name()
              + " for a measured 0, which distorts statistics and can flip their sign; unless that"
              + " is what the cells mean, pass --missing drop");
    }
  }

  /** Tables without keys that share a column which could have paired their rows. */
  public static void pairedByPosition(Collection<Header> tables) {
    for (String name : shared(tables)) {
      if (IDENTIFIER.matcher(name).matches()) {
        warnOfPairing(name, tables);
        return;
      }
    }
  }

  /** Owners of different columns have none in common but a key, and an id is no variable. */
  public static void ofStatistics(Collection<Header> tables, Split split) {
    List<String> shared = split == Split.COLUMNS ? shared(tables) : List.of();
    Stream<String> ids = shared.stream().filter(IDENTIFIER.asMatchPredicate());
    String key =
        Stream.concat(ids, shared.stream().filter(name -> isVariable(name, tables)))
            .findFirst()
            .orElse("");
    if (!key.isEmpty()) {
      warnOfPairing(key, tables);
    }
    tables.stream()
        .flatMap(table -> variables(table).stream())
        .distinct()
        .filter(name -> IDENTIFIER.matcher(name).matches() && !name.equalsIgnoreCase(key))
        .forEach(
            name ->
                warn(
                    "column \""
                        + name
                        + "\" is taken as a variable; if it identifies rows, "
                        + (split == Split.COLUMNS && tables.size() > 1
                            ? "name it in --key FILE=COLUMN or --join FILE=COLUMN"
                            : "leave it out with --columns")));
  }

  /** A data set's column of numbers that looks like an id. */
  public static void ofUnkeyedIds(DatasetSchema schema) {
    schema.columns().stream()
        .filter(column -> column.type() instanceof Type.Decimal)
        .map(DatasetColumn::name)
        .filter(IDENTIFIER.asMatchPredicate())
        .forEach(
            name ->
                warn(
                    "column \"%s\" is taken as a variable; if it identifies people, name it in %s, or leave it out with %s"
                        .formatted(name, Setting.JOIN, Setting.COLUMNS)));
  }

  private static void warnOfPairing(String name, Collection<Header> tables) {
    String spelled = name.matches("[\\w.-]+") ? name : '"' + name + '"';
    warn(
        "rows are paired by position, although several files have a column \""
            + name
            + (isVariable(name, tables) ? "\", which is taken as a variable" : "\"")
            + "; if it identifies rows, pass --key "
            + spelled
            + " to check their order, or --join "
            + spelled
            + " to match them");
  }

  /** The names that several files have, unless keys pair the rows. */
  private static List<String> shared(Collection<Header> tables) {
    Map<String, String> owners = new LinkedHashMap<>();
    Map<String, String> shared = new LinkedHashMap<>();
    for (Header table : tables) {
      if (!table.roles().keys().isEmpty()) {
        return List.of();
      }
      for (List<String> names : List.of(variables(table), table.roles().unusedNames())) {
        for (String name : names) {
          String owner = owners.putIfAbsent(Selection.fold(name), table.name());
          if (!name.isEmpty() && owner != null && !owner.equals(table.name())) {
            shared.putIfAbsent(Selection.fold(name), name);
          }
        }
      }
    }
    return List.copyOf(shared.values());
  }

  private static boolean isVariable(String name, Collection<Header> tables) {
    return tables.stream()
        .anyMatch(table -> variables(table).stream().anyMatch(name::equalsIgnoreCase));
  }

  /** The names of the columns that are read as numbers. */
  private static List<String> variables(Header table) {
    List<String> names = table.columnNames();
    return IntStream.range(0, names.size())
        .filter(column -> !table.roles().categories().contains(column))
        .mapToObj(names::get)
        .toList();
  }

  private static void warn(String text) {
    System.err.println("cmpc: warning: " + Visible.line(text));
  }
}
