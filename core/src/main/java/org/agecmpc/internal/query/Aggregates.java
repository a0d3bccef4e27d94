package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.stats.Digits;

/** The functions of a table by groups. */
public enum Aggregates implements AggregateFunction {
  SUM {
    @Override
    public Optional<BigDecimal> value(long count, List<BigDecimal> sums) {
      return Optional.of(Digits.plain(sums.get(0)));
    }
  },

  MEAN {
    @Override
    public Optional<BigDecimal> value(long count, List<BigDecimal> sums) {
      return Optional.of(Digits.shown(sums.get(0).divide(BigDecimal.valueOf(count), Digits.SHOWN)));
    }
  },

  /** The standard deviation, which divides by count − 1. */
  SD {
    @Override
    public List<Scalar> summands(Scalar x) {
      return List.of(x, new Scalar.Times(x, x));
    }

    @Override
    public Optional<BigDecimal> value(long count, List<BigDecimal> sums) {
      BigDecimal rows = BigDecimal.valueOf(count);
      BigDecimal spread = rows.multiply(sums.get(1)).subtract(sums.get(0).pow(2));
      if (count < 0 || spread.signum() < 0) {
        throw new IllegalArgumentException("no rows have this group's sums");
      }
      BigDecimal pairs = rows.multiply(rows.subtract(BigDecimal.ONE));
      return count < 2
          ? Optional.empty()
          : Optional.of(Digits.shown(Digits.root(spread.divide(pairs, Digits.WORKING))));
    }
  };

  @Override
  public List<Scalar> summands(Scalar x) {
    return List.of(x);
  }
}
