package org.agecmpc.internal.spark;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.table.plain.Declaration;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;

/** Matches a DataFrame's columns to those that a job declares. */
final class ColumnSelection {
  private static final List<DataType> INTEGERS =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);
  private static final List<DataType> FLOATS = List.of(DataTypes.FloatType, DataTypes.DoubleType);

  /** Two different values of these never sort as equal, as collated strings or ±0.0 can. */
  private static final List<DataType> OTHER_KEYS =
      List.of(DataTypes.StringType, DataTypes.DateType);

  /** Only a job of version 3 takes these for the same keys as a file's. */
  private static final List<DataType> NEWER_KEYS =
      List.of(DataTypes.TimestampType, DataTypes.TimestampNTZType, DataTypes.BooleanType);

  private ColumnSelection() {}

  /**
   * Returns the keys and then the input's columns, sorted by the keys. Where keys may repeat, the
   * other columns settle the order.
   */
  static Dataset<Row> sorted(Dataset<Row> table, JobFile job, int input, KeyColumns orderBy) {
    Declaration declared = job.declarations().get(input);
    List<StructField> fields = List.of(table.schema().fields());
    List<StructField> keys =
        orderBy.names().stream().map(name -> find(fields, name, declared)).toList();
    List<Column> selected = new ArrayList<>();
    for (StructField key : keys) {
      if (!isKey(key, job.version())) {
        throw wrongType(key, declared, "an integer, a decimal, a date or a plain string");
      }
      selected.add(column(table, key));
    }
    for (String name : names(fields, keys, declared)) {
      StructField field = find(fields, name, declared);
      boolean truth = job.version() >= 2 && field.dataType().equals(DataTypes.BooleanType);
      if (!isExact(field) && !isFloat(field) && !isText(field) && !truth) {
        throw wrongType(field, declared, "a decimal or another type of number");
      }
      selected.add(column(table, field));
    }
    boolean repeats = job.inputs().get(input).reading().rules().repeats();
    Column[] order = (repeats ? selected : selected.subList(0, keys.size())).toArray(Column[]::new);
    return table.sort(order).select(selected.toArray(Column[]::new));
  }

  private static List<String> names(
      List<StructField> fields, List<StructField> keys, Declaration declared) {
    List<String> names = declared.sourceNames();
    if (names.isEmpty()) {
      names = fields.stream().filter(one -> !keys.contains(one)).map(StructField::name).toList();
    }
    int wanted = declared.sourceColumns().size();
    if (names.size() != wanted) {
      throw new BadInputException(
          "%s has %s columns beside its key, but the job declares %s; select them, or correct the job"
              .formatted(declared.name(), names.size(), wanted));
    }
    return names;
  }

  /** Whether some key is text, which has several spellings. */
  static boolean hasTextKey(Dataset<Row> sorted, KeyColumns keys) {
    return Stream.of(sorted.schema().fields())
        .limit(keys.count())
        .anyMatch(ColumnSelection::isText);
  }

  private static boolean isText(StructField field) {
    return field.dataType().equals(DataTypes.StringType);
  }

  /** The names of the columns whose values are rounded. */
  static List<String> floatColumns(Dataset<Row> sorted) {
    return Stream.of(sorted.schema().fields())
        .filter(ColumnSelection::isFloat)
        .map(StructField::name)
        .toList();
  }

  /** Whether a column can be a key in a job file of this version. */
  static boolean isKey(StructField field, int version) {
    return isExact(field)
        || OTHER_KEYS.contains(field.dataType())
        || (version >= 3 && NEWER_KEYS.contains(field.dataType()));
  }

  static boolean isFloat(StructField field) {
    return FLOATS.contains(field.dataType());
  }

  private static boolean isExact(StructField field) {
    return INTEGERS.contains(field.dataType()) || field.dataType() instanceof DecimalType;
  }

  /** The quotes keep a dot in a name from meaning a nested field. */
  static Column column(Dataset<Row> table, StructField field) {
    return table.col('`' + field.name().replace("`", "``") + '`');
  }

  private static StructField find(List<StructField> fields, String name, Declaration declared) {
    List<StructField> found = fields.stream().filter(one -> one.name().equals(name)).toList();
    if (found.isEmpty()) {
      found =
          fields.stream()
              .filter(one -> composed(one.name()).equalsIgnoreCase(composed(name)))
              .toList();
    }
    if (found.size() != 1) {
      throw new BadInputException(
          "%s needs one column %s, but its columns are %s; rename one, or correct the name"
              .formatted(
                  declared.name(),
                  Texts.quote(name),
                  fields.stream().map(StructField::name).toList()));
    }
    return found.get(0);
  }

  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private static BadInputException wrongType(
      StructField field, Declaration declared, String wanted) {
    return new BadInputException(
        "%s column %s has the type %s; cast it to %s"
            .formatted(
                declared.name(),
                Texts.quote(field.name()),
                field.dataType().simpleString(),
                wanted));
  }
}
