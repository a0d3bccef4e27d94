package org.agecmpc.internal.spark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.DeclaredColumns;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Matches a DataFrame's columns to those of a data set. */
final class DatasetColumns {

  private final DatasetSchema schema;
  private final Dataset<Row> table;
  private final List<StructField> fields;

  /** The DataFrame's column for each of the data set's. */
  private final Map<String, StructField> chosen = new LinkedHashMap<>();

  DatasetColumns(DatasetFile file, Dataset<Row> table) {
    this.schema = file.schema();
    this.table = table;
    fields = List.of(table.schema().fields());
    DeclaredColumns declared = new DeclaredColumns(schema, file.rules());
    ChosenColumns found = declared.choose(schema.name(), fields.size(), List.of(table.columns()));
    for (DatasetColumn column : schema.columns()) {
      StructField field = fields.get(found.names().indexOf(column.name()));
      boolean key = declared.keyNames().contains(column.name());
      if (!ColumnSelection.isKey(field, JobFile.VERSION)
          && (key || !ColumnSelection.isFloat(field))) {
        throw new BadInputException(
            "%s column %s has the type %s; cast it to %s, a date or a plain string"
                .formatted(
                    schema.name(),
                    Texts.quote(field.name()),
                    field.dataType().simpleString(),
                    key ? "an integer, a decimal" : "a number"));
      }
      chosen.put(column.name(), field);
    }
  }

  /** The columns that order the rows: the owner's choice, or else the first key. */
  static List<String> order(DatasetSchema schema, @Nullable String orderBy) {
    if (orderBy == null && schema.keys().isEmpty()) {
      throw new BadInputException(
          "a DataFrame's rows have no order, and the data set has no key; name a column to order by");
    }
    return orderBy == null ? schema.keys().get(0).columns() : List.of(orderBy);
  }

  /** The data set's columns. They settle ties, so that every attempt of a task sees one order. */
  Dataset<Row> sorted(List<String> order) {
    return table
        .sort(columns(Stream.concat(order.stream().map(this::find), chosen.values().stream())))
        .select(columns(chosen.values().stream()));
  }

  private StructField find(String name) {
    return Optional.ofNullable(chosen.get(name))
        .or(() -> fields.stream().filter(field -> field.name().equalsIgnoreCase(name)).findFirst())
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has no column %s to order by; its columns are %s"
                        .formatted(schema.name(), Texts.quote(name), List.of(table.columns()))));
  }

  private Column[] columns(Stream<StructField> some) {
    return some.map(field -> ColumnSelection.column(table, field)).toArray(Column[]::new);
  }

  /** The DataFrame's columns that the data set does not have. */
  List<String> leftOut() {
    return fields.stream()
        .filter(field -> !chosen.containsValue(field))
        .map(StructField::name)
        .toList();
  }
}
