package org.agecmpc.internal.table;

import java.math.BigInteger;
import java.time.LocalDate;
import java.util.List;

/** What a column holds. On shares, each value is one integer or a few. */
public sealed interface Type {

  /** The integers of one value. */
  default int width() {
    return 1;
  }

  /** The digits after the point. An integer counts units of the last of them. */
  default int scale() {
    return 0;
  }

  /** The largest absolute value of an integer. */
  default BigInteger bound() {
    return BigInteger.ONE;
  }

  /** An exact number. */
  record Decimal(int scale, BigInteger bound) implements Type {}

  /** 1 for yes and 0 for no. */
  record Bool() implements Type {}

  /** One of some public levels, with a 0 or a 1 for each. */
  record Level(List<String> levels) implements Type {
    public Level {
      levels = List.copyOf(levels);
    }

    @Override
    public int width() {
      return levels.size();
    }
  }

  /** A day from the year 1 to 9999, counted from 1 January 1970. */
  record Day() implements Type {
    @Override
    public BigInteger bound() {
      return BigInteger.valueOf(LocalDate.of(9999, 12, 31).toEpochDay());
    }
  }

  /** What rows are joined on. Its hashes are shared apart from the integers. */
  record Key() implements Type {
    @Override
    public int width() {
      return 0;
    }
  }
}
