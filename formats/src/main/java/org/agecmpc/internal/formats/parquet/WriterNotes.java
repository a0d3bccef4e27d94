package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** What pandas, Arrow and Spark add to a footer, because Parquet's schema cannot say it. */
final class WriterNotes {
  /** An index of evenly spaced integers, which pandas describes and does not store. */
  record RangeIndex(String name, long start, long step) {}

  private final Set<String> index = new HashSet<>();
  private final Map<String, TimeCount> counts = new HashMap<>();

  /** Durations that fastparquet stores as times of day. */
  private final Set<String> timedeltas = new HashSet<>();

  private final Set<String> categoricals = new HashSet<>();
  private boolean fastparquet;
  private @Nullable RangeIndex range;

  WriterNotes(FileMetaData footer) throws IOException {
    Map<String, String> notes = new HashMap<>();
    for (KeyValue note :
        footer.isSetKey_value_metadata() ? footer.getKey_value_metadata() : List.<KeyValue>of()) {
      if (note.isSetValue()) {
        notes.put(note.getKey(), note.getValue());
      }
    }
    readPandas(json(notes, "pandas"), footer.getNum_rows());
    readSpark(json(notes, "org.apache.spark.sql.parquet.row.metadata"));
    String arrow = notes.get("ARROW:schema");
    if (arrow != null) {
      readArrow(ArrowSchema.fields(arrow));
    }
  }

  private static MetadataJson json(Map<String, String> notes, String key) throws IOException {
    String note = notes.get(key);
    return note == null ? MetadataJson.EMPTY : MetadataJson.parse(note, "its note " + key);
  }

  private void readPandas(MetadataJson frame, long rows) {
    fastparquet = frame.get("creator").get("library").text().equals("fastparquet");
    for (MetadataJson level : frame.get("index_columns").items()) {
      if (level.get("kind").text().equals("range")) {
        range = rangeOf(level, rows);
      } else {
        index.add(level.text());
      }
    }
    for (MetadataJson column : frame.get("columns").items()) {
      String name = column.get("field_name").text();
      String type = column.get("numpy_type").text();
      if (column.get("pandas_type").text().equals("categorical")) {
        categoricals.add(name);
      } else if (type.startsWith("timedelta64")) {
        timedeltas.add(name);
      } else if (type.startsWith("period[") && type.endsWith("]")) {
        counts.put(name, new TimeCount.Periods(type.substring(7, type.length() - 1)));
      }
    }
  }

  /** A program that drops rows may keep the note. Then pandas ignores the range too. */
  private static @Nullable RangeIndex rangeOf(MetadataJson level, long rows) {
    String name = level.get("name").text();
    if (name.isBlank()) {
      return null;
    }
    long start = Long.parseLong(level.get("start").text());
    long step = Long.parseLong(level.get("step").text());
    BigInteger past =
        BigInteger.valueOf(step)
            .multiply(BigInteger.valueOf(rows))
            .add(BigInteger.valueOf(start))
            .subtract(BigInteger.valueOf(Long.parseLong(level.get("stop").text())));
    boolean fits =
        past.signum() * Long.signum(step) >= 0
            && past.abs().compareTo(BigInteger.valueOf(step).abs()) < 0;
    return fits || rows == 0 ? new RangeIndex(name, start, step) : null;
  }

  private void readSpark(MetadataJson schema) {
    for (MetadataJson field : schema.get("fields").items()) {
      if (field.get("type").text().matches("interval (day|hour|minute|second).*")) {
        counts.put(field.get("name").text(), new TimeCount.Elapsed(6));
      }
    }
  }

  private void readArrow(List<ArrowSchema.Field> fields) throws IOException {
    for (ArrowSchema.Field field : fields) {
      if (field.durationDecimals() >= 0) {
        counts.put(field.name(), new TimeCount.Elapsed(field.durationDecimals()));
      } else if ("pandas.period".equals(field.notes().get("ARROW:extension:name"))) {
        MetadataJson period =
            MetadataJson.parse(
                field.notes().getOrDefault("ARROW:extension:metadata", ""), "its note on a period");
        counts.put(field.name(), new TimeCount.Periods(period.get("freq").text()));
      }
    }
  }

  /** The index of a pandas frame, if it is a range with a name. */
  @Nullable RangeIndex range() {
    return range;
  }

  /** Whether a stored column is part of a pandas frame's index. */
  boolean isIndex(ParquetColumn column) {
    return index.contains(column.name());
  }

  /** Whether its dictionary lists the levels of a pandas category. That holds for text only. */
  boolean ordersLevels(ParquetColumn column) {
    return categoricals.contains(column.name()) && column.schema().getType() == Type.BYTE_ARRAY;
  }

  /** Whether its name is one that a writer made up for an index without a name. */
  boolean isUnnamedIndex(ParquetColumn column) {
    return isIndex(column)
        && (column.name().equals("__null_dask_index__")
            || (fastparquet && column.name().matches("index|level_\\d+")));
  }

  /** Null unless the column's integers count time. */
  @Nullable TimeCount countOf(ParquetColumn column) {
    SchemaElement schema = column.schema();
    if (schema.getType() != Type.INT64) {
      return null;
    } else if (schema.getConverted_type() == ConvertedType.TIME_MICROS) {
      return timedeltas.contains(column.name()) ? new TimeCount.Elapsed(6) : null;
    }
    boolean plain = !schema.isSetLogicalType() || schema.getLogicalType().isSetINTEGER();
    return plain ? counts.get(column.name()) : null;
  }
}
