package org.agecmpc.internal.formats.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.agecmpc.internal.formats.DateText;
import org.agecmpc.internal.formats.parquet.ParquetCell.Kind;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** Dates, times and timestamps as text. A timestamp with a time zone is given in UTC. */
final class MomentDecoders {
  private static final long SECOND_NANOS = 1_000_000_000;

  /** 1 January 1970 as a Julian day. */
  private static final long JULIAN_EPOCH = 2_440_588;

  private MomentDecoders() {}

  /** Null if the column holds something else. */
  static @Nullable CellDecoder of(SchemaElement column, LogicalType logical, String converted) {
    if (logical.isSetDATE() || converted.equals("DATE")) {
      return (in, cell) ->
          cell.setText(Kind.MOMENT, LocalDate.ofEpochDay(in.getInteger()).toString());
    }
    if (logical.isSetTIMESTAMP() || converted.startsWith("TIMESTAMP_")) {
      long ticks =
          ticksPerSecond(
              logical.isSetTIMESTAMP() ? logical.getTIMESTAMP().getUnit() : null, converted);
      return (in, cell) -> cell.setText(Kind.MOMENT, DateText.of(moment(in.getLong(), ticks)));
    }
    if (logical.isSetTIME() || converted.startsWith("TIME_")) {
      long ticks =
          ticksPerSecond(logical.isSetTIME() ? logical.getTIME().getUnit() : null, converted);
      return (in, cell) -> {
        long time = column.getType() == Type.INT32 ? in.getInteger() : in.getLong();
        cell.setText(
            Kind.MOMENT,
            DateText.of(Duration.ofSeconds(time / ticks, time % ticks * (SECOND_NANOS / ticks))));
      };
    }
    return column.getType() == Type.INT96 ? MomentDecoders::julian : null;
  }

  private static long ticksPerSecond(@Nullable TimeUnit unit, String converted) {
    if (unit == null ? converted.endsWith("MILLIS") : unit.isSetMILLIS()) {
      return 1000;
    }
    return unit != null && unit.isSetNANOS() ? SECOND_NANOS : 1_000_000;
  }

  private static LocalDateTime moment(long count, long ticksPerSecond) {
    long nanos = Math.floorMod(count, ticksPerSecond) * (SECOND_NANOS / ticksPerSecond);
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(count, ticksPerSecond), (int) nanos, ZoneOffset.UTC);
  }

  /** Spark's timestamps: the nanoseconds within a day, and then that day. */
  private static void julian(ColumnReader in, ParquetCell cell) {
    ByteBuffer bytes = in.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    long nanos = bytes.getLong();
    LocalDate day = LocalDate.ofEpochDay(bytes.getInt() - JULIAN_EPOCH);
    cell.setText(Kind.MOMENT, DateText.of(day.atStartOfDay().plusNanos(nanos)));
  }
}
