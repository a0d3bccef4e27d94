package org.agecmpc.internal.spark;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Rows;
import org.apache.spark.sql.Row;

/**
 * Turns Spark's rows into exact decimals. Refusals give the key and the column, never the value.
 */
final class CellReader {
  private static final BigInteger LONGEST = BigInteger.valueOf(Long.MAX_VALUE);

  /** The largest power of ten that a double holds exactly. */
  private static final int EXACT_POWERS = 22;

  private final Declaration declared;
  private final List<String> names;
  private final long[] wholeBounds;
  private final long[] unscaledBounds;

  /** 10^decimals for each column, or NaN where a double cannot hold it. */
  private final double[] factors;

  /** The names, like each row, start with the key. */
  CellReader(Declaration declared, List<String> names) {
    List<Column> columns = declared.columns();
    this.declared = declared;
    this.names = names;
    this.wholeBounds =
        columns.stream().mapToLong(one -> clip(one.bound().toBigInteger())).toArray();
    this.unscaledBounds = columns.stream().mapToLong(one -> clip(one.unscaledBound())).toArray();
    this.factors =
        columns.stream()
            .mapToDouble(
                one -> one.decimals() > EXACT_POWERS ? Double.NaN : Math.pow(10, one.decimals()))
            .toArray();
  }

  private static long clip(BigInteger bound) {
    return bound.min(LONGEST).longValueExact();
  }

  void append(Row row, Rows batch) {
    int start = batch.size() * factors.length;
    for (int index = 0; index < factors.length; index++) {
      Object value = row.get(index + 1);
      if (value == null) {
        throw refusal(row, index, "is null; fill it in, as with na().fill(0)");
      } else if (value instanceof BigDecimal decimal) {
        batch.set(start + index, checked(row, index, decimal));
      } else if (value instanceof Double || value instanceof Float) {
        setFloat(row, index, ((Number) value).doubleValue(), batch, start + index);
      } else {
        long whole = ((Number) value).longValue();
        if (whole > wholeBounds[index] || whole < -wholeBounds[index]) {
          batch.set(start + index, checked(row, index, BigDecimal.valueOf(whole)));
        } else {
          batch.set(start + index, whole, 0);
        }
      }
    }
    batch.addRows(1);
  }

  /**
   * Rounds half to even. A product under 2⁴⁰ errs by at most 2⁻¹⁴, which matters only near a tie.
   */
  private void setFloat(Row row, int index, double value, Rows batch, int cell) {
    int decimals = declared.columns().get(index).decimals();
    double units = value * factors[index];
    long whole = Math.round(units);
    if (Math.abs(units) < (double) Math.min(1L << 40, unscaledBounds[index])
        && Math.abs(units - (double) whole) < 0.499) {
      batch.set(cell, whole, decimals);
    } else if (Double.isFinite(value)) {
      BigDecimal rounded = new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN);
      batch.set(cell, checked(row, index, rounded));
    } else {
      throw refusal(row, index, "is NaN or infinite; replace it with a number");
    }
  }

  private BigDecimal checked(Row row, int index, BigDecimal value) {
    Column column = declared.columns().get(index);
    String remedy = "; correct it, or raise that in every party's job file";
    if (value.abs().compareTo(column.bound()) > 0) {
      throw refusal(
          row, index, "is beyond the job's bound of " + column.bound().toPlainString() + remedy);
    }
    if (value.scale() > column.decimals()
        && value.stripTrailingZeros().scale() > column.decimals()) {
      throw refusal(
          row, index, "has more than the job's " + column.decimals() + " decimals" + remedy);
    }
    return value;
  }

  private BadInputException refusal(Row row, int index, String cause) {
    return new BadInputException(
        "%s key %s, column %s: the value %s"
            .formatted(
                declared.name(),
                Texts.quote(SortedRows.key(row)),
                Texts.quote(names.get(index + 1)),
                cause));
  }
}
