package org.agecmpc.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every aggregate keeps the minimum count, and gets the primes that its sums need. */
class AggregatesTest {
  private static final int MINIMUM = 5;

  /** The first ward has one row too few, and the last nothing but the largest value. */
  private static final List<long[]> WARDS =
      List.of(
          new long[] {1, 2, 3, 50},
          new long[] {-999_999, 7, 7, 120, 31_000},
          new long[] {999_999, 999_999, 999_999, 999_999, 999_999});

  private static double plain(Aggregates function, long[] units) {
    double[] values = Arrays.stream(units).mapToDouble(value -> value / 100.0).toArray();
    double mean = Arrays.stream(units).average().orElseThrow() / 100;
    IntToDoubleFunction central =
        power -> Arrays.stream(values).map(value -> Math.pow(value - mean, power)).sum();
    return switch (function) {
      case SUM -> Arrays.stream(values).sum();
      case MEAN -> mean;
      case SD -> Math.sqrt(central.applyAsDouble(2) / (values.length - 1));
      case SKEWNESS ->
          central.applyAsDouble(3)
              / Math.pow(central.applyAsDouble(2), 1.5)
              * Math.sqrt(values.length);
    };
  }

  @ParameterizedTest
  @EnumSource(Aggregates.class)
  void aGroupAtTheMinimumGetsThePlainValueAndOneUnderItNothing(Aggregates function) {
    List<BigDecimal> cells = new ArrayList<>();
    for (int ward = 0; ward < WARDS.size(); ward++) {
      for (long value : WARDS.get(ward)) {
        for (int level = 0; level < WARDS.size(); level++) {
          cells.add(level == ward ? BigDecimal.ONE : BigDecimal.ZERO);
        }
        cells.add(BigDecimal.valueOf(value, 2));
      }
    }
    Schema schema =
        new Schema(
            List.of(
                new Attribute("ward", new Type.Level(List.of("a", "b", "c"))),
                new Attribute("x", new Type.Decimal(2, BigInteger.valueOf(999_999)))));
    Declaration upload =
        new Declaration(
            "A", cells.size() / 4, Collections.nCopies(4, Declaration.INDICATOR), List.of());
    Secret table =
        (field, first, rows, into) ->
            IntStream.range(0, 4 * rows)
                .forEach(at -> into[at] = field.reduce(cells.get(4 * first + at)));
    Measure measure = new Measure(function, new Scalar.Cell(1));
    Release query =
        new Release(
            new Summary.Aggregate(
                new Relation.Scan(0, upload, schema), List.of(0), List.of(measure)),
            OptionalInt.of(MINIMUM));

    List<Optional<Group>> groups =
        ((MasterPart.Groups) new TreeRound(query, List.of(table), 1).value(Tap.NONE)).all();

    assertThat(groups.get(0)).isEmpty();
    for (int ward = 1; ward < WARDS.size(); ward++) {
      BigDecimal found = groups.get(ward).orElseThrow().values().get(measure);
      assertThat(found == null ? Double.NaN : found.doubleValue())
          .isCloseTo(plain(function, WARDS.get(ward)), Offset.offset(1e-9));
    }
  }
}
