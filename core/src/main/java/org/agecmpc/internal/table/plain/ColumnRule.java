package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The rules of {@link StoredTable} for one declared column, a cell at a time, for a reader that
 * holds only some rows and does not know their numbers. Each method sets a cell to an exact decimal
 * and returns null, or returns what is wrong with "the value", without quoting it.
 */
public final class ColumnRule {
  private final Column column;
  private final long unscaledBound;
  private final long wholeBound;

  public ColumnRule(Column column) {
    this.column = column;
    this.unscaledBound = clip(column.unscaledBound());
    this.wholeBound = clip(column.bound().toBigInteger());
  }

  private static long clip(BigInteger bound) {
    return bound.min(BigInteger.valueOf(Long.MAX_VALUE)).longValueExact();
  }

  public @Nullable String setExact(Rows batch, int cell, BigDecimal value) {
    batch.set(cell, value);
    return Conformance.fault(column, value);
  }

  public @Nullable String setWhole(Rows batch, int cell, long value) {
    batch.set(cell, value, 0);
    return -wholeBound <= value && value <= wholeBound
        ? null
        : Conformance.fault(column, batch.get(cell));
  }

  /** Rounds to the column's decimals. */
  public @Nullable String setBinary(Rows batch, int cell, double value) {
    if (!Double.isFinite(value)) {
      return "is NaN or infinite; replace it with a number";
    }
    batch.setFloat(cell, value);
    Rounding.roundFloat(batch, cell, column.decimals());
    long units = batch.mantissas[cell];
    return batch.wide == null && -unscaledBound <= units && units <= unscaledBound
        ? null
        : Conformance.fault(column, batch.get(cell));
  }

  /** Takes no comma: some rows cannot show whether it groups digits or marks decimals. */
  public @Nullable String setText(Rows batch, int cell, String typed) {
    String text = CellText.trim(typed);
    BigDecimal value = CellText.number(text);
    if (value != null) {
      return setExact(batch, cell, value);
    }
    Boolean truth = CellText.truth(text);
    return truth == null
        ? "is not a plain number; write it like -1234.5, with no comma"
        : setWhole(batch, cell, truth ? 1 : 0);
  }

  /** What is wrong with a key that is text, if anything. */
  public static @Nullable String keyFault(String typed) {
    return KeyText.isRounded(CellText.trim(typed)) ? RowBuilder.ROUNDED : null;
  }
}
