package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.agecmpc.internal.formats.DateText;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.parquet.ParquetCell.Kind;

/** What a column of integers counts, where only its writer's notes say so. */
sealed interface TimeCount {
  CellDecoder decoder() throws IOException;

  /** What the stored integers are, for a remark. */
  String stored();

  /** A length of time, stored with so many decimals of a second, and read in seconds. */
  record Elapsed(int decimals) implements TimeCount {
    @Override
    public CellDecoder decoder() {
      return (in, cell) -> {
        // pandas' NaT, which fastparquet stores as it is.
        if (in.getLong() == Long.MIN_VALUE) {
          cell.kind = Kind.MISSING;
        } else {
          cell.setNumber(BigDecimal.valueOf(in.getLong(), decimals).stripTrailingZeros());
        }
      };
    }

    @Override
    public String stored() {
      return List.of("", "milli", "micro", "nano").get(decimals / 3) + "seconds";
    }
  }

  /** pandas' periods, numbered from 1970, at a frequency such as M, 2h or Q-DEC. */
  record Periods(String frequency) implements TimeCount {
    private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();

    @Override
    public CellDecoder decoder() throws IOException {
      LongFunction<String> spelling = spelling();
      return (in, cell) -> {
        if (in.getLong() == Long.MIN_VALUE) {
          cell.kind = Kind.MISSING;
        } else {
          cell.setText(Kind.MOMENT, spelling.apply(in.getLong()));
        }
      };
    }

    @Override
    public String stored() {
      return "periods since 1970";
    }

    /** As pandas prints them. A multiple, and the month that ends a year, change no number. */
    private LongFunction<String> spelling() throws IOException {
      String[] parts = frequency.replaceFirst("^\\d+", "").split("-", -1);
      return switch (parts[0]) {
        case "Y", "A", "YE" -> n -> String.valueOf(1970 + n);
        case "Q", "QE" -> n -> (1970 + Math.floorDiv(n, 4)) + "Q" + (Math.floorMod(n, 4) + 1);
        case "M", "ME" -> n -> YearMonth.from(EPOCH).plusMonths(n).toString();
        case "W" -> weeks(parts.length > 1 ? parts[1] : "SUN");
        // 1 January 1970 was a Thursday.
        case "B" -> n -> day(7 * Math.floorDiv(n + 3, 5) + Math.floorMod(n + 3, 5) - 3);
        case "D" -> Periods::day;
        case "h", "H" -> moments(ChronoUnit.HOURS);
        case "min", "T" -> moments(ChronoUnit.MINUTES);
        case "s", "S" -> moments(ChronoUnit.SECONDS);
        case "ms", "L" -> moments(ChronoUnit.MILLIS);
        case "us", "U" -> moments(ChronoUnit.MICROS);
        case "ns", "N" -> moments(ChronoUnit.NANOS);
        default -> throw unknown();
      };
    }

    /** Week 1 of those that end on a Sunday ends on 4 January 1970. */
    private LongFunction<String> weeks(String lastDay) throws IOException {
      DayOfWeek last =
          Arrays.stream(DayOfWeek.values())
              .filter(day -> day.name().substring(0, 3).equals(lastDay))
              .findFirst()
              .orElseThrow(this::unknown);
      int shift = last.getValue() % 7 - 4;
      return n -> day(7 * n + shift - 6) + "/" + day(7 * n + shift);
    }

    private static String day(long number) {
      return LocalDate.ofEpochDay(number).toString();
    }

    private static LongFunction<String> moments(ChronoUnit unit) {
      return n -> DateText.of(EPOCH.plus(n, unit));
    }

    private IOException unknown() {
      return new IOException(
          "its periods have the unknown frequency "
              + ReadErrors.quote(frequency)
              + ", so store them as text");
    }
  }
}
