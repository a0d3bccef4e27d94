package org.agecmpc.internal.spark;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Texts;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The table that the Spark job is given. Left to itself, Spark reads the decimals of a text file as
 * doubles and lets a malformed row pass; here cells stay text, and such a row is refused.
 *
 * @param options those of Spark's reader
 */
public record TableFiles(String format, Map<String, String> options, List<String> paths) {
  private static final Set<String> TEXT_FORMATS = Set.of("csv", "json", "xml");
  private static final String MALFORMED = "_cmpc_malformed_row";

  /**
   * Reads the files.
   *
   * @param typedKeys the columns of a text file whose type is inferred
   */
  public Dataset<Row> read(SparkSession spark, String keyColumn, List<String> typedKeys) {
    String name = format.toLowerCase(Locale.ROOT);
    if (!TEXT_FORMATS.contains(name)) {
      return load(spark.read().options(options));
    }
    Map<String, String> chosen = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (name.equals("csv")) {
      // Without a header, Spark calls the columns _c0, _c1 and so on.
      chosen.put("header", String.valueOf(!keyColumn.matches("_c\\d+")));
      chosen.put("escape", "\"");
      // Otherwise a second file's columns are taken by position, whatever its header says.
      chosen.put("enforceSchema", "false");
      // Spark counts a row's cells only if it parses them all.
      spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
    }
    chosen.putAll(options);
    StructType inferred = load(spark.read().options(chosen).option("inferSchema", true)).schema();
    StructType schema = asText(inferred, typedKeys);
    if (name.equals("csv")) {
      refuseRaggedRows(spark.read().options(chosen), schema, keyColumn);
    }
    return load(spark.read().options(chosen).option("mode", "FAILFAST").schema(schema));
  }

  private Dataset<Row> load(DataFrameReader reader) {
    return reader.format(format).load(paths.toArray(String[]::new));
  }

  /** A key that lines rows up keeps its type, so that 9 sorts before 10. */
  private static StructType asText(StructType inferred, List<String> typedKeys) {
    StructType schema = new StructType();
    for (StructField field : inferred.fields()) {
      DataType type =
          typedKeys.stream().anyMatch(field.name()::equalsIgnoreCase)
              ? field.dataType()
              : DataTypes.StringType;
      schema = schema.add(field.name(), type);
    }
    return schema;
  }

  /** FAILFAST would find them too, but Spark would then log the row. */
  private void refuseRaggedRows(DataFrameReader reader, StructType schema, String keyColumn) {
    Dataset<Row> table =
        load(
            reader
                .option("mode", "PERMISSIVE")
                .option("columnNameOfCorruptRecord", MALFORMED)
                .schema(schema.add(MALFORMED, DataTypes.StringType)));
    StructField first = schema.fields()[0];
    List<Row> ragged =
        table
            .where(table.col(MALFORMED).isNotNull())
            .select(functions.input_file_name(), ColumnSelection.column(table, first))
            .takeAsList(1);
    if (ragged.isEmpty()) {
      return;
    }
    Row row = ragged.get(0);
    // Anywhere but first, what stands in the key's place may be another column's cell.
    boolean named = first.name().equalsIgnoreCase(keyColumn) && !row.isNullAt(1);
    throw new BadInputException(
        "%s: %s does not have %s cells; put quotes around a cell with the delimiter in it, or pass --option multiLine=true if a cell has line breaks"
            .formatted(
                row.getString(0),
                named ? "the row with the key " + Texts.quote(row.get(1).toString()) : "a row",
                schema.size()));
  }
}
