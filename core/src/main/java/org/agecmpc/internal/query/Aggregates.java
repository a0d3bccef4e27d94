package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.stats.Digits;

/** The statistics of a group that a tree can ask for. */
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
  },

  /** The third central moment over the second to the power of 3/2. Equal values have none. */
  SKEWNESS {
    @Override
    public List<Scalar> summands(Scalar x) {
      Scalar square = new Scalar.Times(x, x);
      return List.of(x, square, new Scalar.Times(square, x));
    }

    @Override
    public Optional<BigDecimal> value(long count, List<BigDecimal> sums) {
      BigDecimal rows = BigDecimal.valueOf(count);
      BigDecimal sum = sums.get(0);
      BigDecimal second = rows.multiply(sums.get(1)).subtract(sum.pow(2));
      BigDecimal third =
          rows.pow(2)
              .multiply(sums.get(2))
              .subtract(sum.pow(3))
              .subtract(BigDecimal.valueOf(3).multiply(sum).multiply(second));
      return second.signum() == 0
          ? Optional.empty()
          : Optional.of(Digits.shown(third.divide(Digits.root(second.pow(3)), Digits.WORKING)));
    }
  };

  @Override
  public List<Scalar> summands(Scalar x) {
    return List.of(x);
  }
}
