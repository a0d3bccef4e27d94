package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.protocol.MasterRound;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.fit.FitMaster;
import org.agecmpc.internal.matrix.Delivery;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.mpc.Verdicts;
import org.agecmpc.internal.relation.Grouping;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.table.Schema;

/**
 * What the master gets of one round of a tree on whole shares.
 *
 * @param value {@link Groups}, {@link Figures.Released}, a {@link GramMatrix}, a fit or a matrix
 * @param matchedRows of a join
 */
public record MasterPart(Object value, OptionalInt matchedRows) {
  /** The value of {@link Summary.SumsOfProducts}. */
  public record GramMatrix(long rows, Matrix sums) {}

  /** The value of {@link Summary.Aggregate}: for each combination of levels, a group or none. */
  public record Groups(List<Optional<Group>> all) {}

  /** Leads a round. */
  public static MasterPart lead(MasterSide master, Release query, Code code) {
    if (query.checksKeys()) {
      KeyAgreement.require(master);
    }
    OptionalInt matched =
        query.join().stream().mapToInt(join -> join.rules().matchedRows(master)).findFirst();
    Summary summary = query.summary();
    if (summary.checksRepeats()) {
      master.context().begin("joining");
      new KeyedSteps(summary).require(master.told());
    }
    Object value;
    if (summary instanceof Summary.Tabulation table) {
      value = new FigureGate(table).receive(master);
    } else if (summary instanceof Summary.Survival curves) {
      value = curves.round().lead(master);
    } else if (summary instanceof Summary.Aggregate table) {
      value = groups(master, table);
    } else if (summary instanceof Summary.SumsOfProducts moments) {
      value = gram(moments, new LevelGate(query).receive(master, moments.sums()));
    } else if (summary instanceof Summary.Stepwise steps) {
      value = Delivery.receive(master, steps.program(matched.orElse(0)));
    } else if (summary instanceof Summary.CohortFit fit) {
      value = FitMaster.lead(fit.plan(), master);
    } else if (summary instanceof Summary.ModelFit fit) {
      value =
          Logistic.lead(
              master, fit.model(), new LevelGate(query).receive(master, 1).get(0).longValueExact());
    } else {
      Circuit circuit = ((Summary.MatrixProduct) summary).circuit(matched.orElse(0));
      value = MasterRound.run(master.context(), Plan.ofHeldShares(circuit, code), true).result();
    }
    return new MasterPart(value, matched);
  }

  private static Groups groups(MasterSide master, Summary.Aggregate table) {
    Grouping grouping = table.grouping();
    int each = grouping.sumsPerGroup();
    int[] summed = grouping.summed();
    Map<Scalar, Integer> places = new HashMap<>();
    table.summands().forEach(summand -> places.put(summand, places.size()));
    Verdicts.Released released = Verdicts.receive(master, grouping.groups(), each);
    List<Optional<Group>> groups =
        new ArrayList<>(Collections.nCopies(grouping.groups(), Optional.empty()));
    for (int group : released.passed().stream().toArray()) {
      List<BigInteger> sums = released.values().subList(group * each, (group + 1) * each);
      long count = sums.get(0).longValueExact();
      Map<Measure, BigDecimal> values = new LinkedHashMap<>();
      for (Measure measure : table.measures()) {
        List<BigDecimal> own =
            measure.summands().stream()
                .map(summand -> Objects.requireNonNull(places.get(summand)))
                .map(
                    place ->
                        new BigDecimal(sums.get(1 + place), grouping.schema().scale(summed[place])))
                .toList();
        measure.function().value(count, own).ifPresent(value -> values.put(measure, value));
      }
      groups.set(group, Optional.of(new Group(count, values)));
    }
    return new Groups(groups);
  }

  private static GramMatrix gram(Summary.SumsOfProducts node, List<BigInteger> sums) {
    Schema schema = node.input().schema();
    int weightScale = node.weight().stream().map(schema::scale).sum();
    int[] scales =
        IntStream.concat(IntStream.of(0), node.columns().stream().mapToInt(schema::scale))
            .toArray();
    Matrix matrix =
        new Matrix() {
          @Override
          public int rows() {
            return scales.length;
          }

          @Override
          public int columns() {
            return scales.length;
          }

          @Override
          public BigDecimal get(int row, int column) {
            return new BigDecimal(
                sums.get(1 + Triangle.index(row, column)),
                weightScale + scales[row] + scales[column]);
          }
        };
    return new GramMatrix(sums.get(0).longValueExact(), matrix);
  }

  @Override
  public String toString() {
    return "MasterPart[redacted]";
  }
}
