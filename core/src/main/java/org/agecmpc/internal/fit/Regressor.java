package org.agecmpc.internal.fit;

import java.math.BigInteger;
import org.agecmpc.internal.relation.RowValue;

/** A number in each row of a cohort, as an integer in units of its last decimal. */
public record Regressor(String name, RowValue value, int scale) {
  public BigInteger bound() {
    return value.bound().max(BigInteger.ONE);
  }
}
