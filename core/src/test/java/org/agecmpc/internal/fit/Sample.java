package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.Keyed;
import org.agecmpc.internal.relation.Projected;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.SharedKey;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/** Rows of a made-up study, and a fit of them on shares. Each number has two decimals. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Sample(double[][] rows) {
  static final int USED = 0;
  static final int Y = 1;
  static final int WEIGHT = 2;
  static final int EXTRA = 3;
  static final int KEY = 4;
  static final int FIRST_TERM = 5;

  /**
   * The terms are an age and a yes/no column. The times have many ties, and a key has up to 3 rows.
   */
  static Sample of(String family, int count, long seed) {
    Random random = new Random(seed);
    double[][] rows = new double[count][];
    for (int i = 0, key = 0; i < count; i++, key += random.nextInt(3) == 0 ? 0 : 1) {
      double age = Math.rint(5000 + 1000 * random.nextGaussian()) / 100;
      int flag = random.nextInt(3) == 0 ? 1 : 0;
      double eta = 0.05 * (age - 50) - 0.7 * flag;
      double extra =
          family.equals("cox")
              ? Math.ceil(-6 * Math.log(random.nextDouble()) / Math.exp(eta))
              : (1 + random.nextInt(40000)) / 100.0;
      double y =
          switch (family) {
            case "gaussian" -> Math.rint(100 * (eta + (1 + flag) * random.nextGaussian())) / 100;
            case "poisson" ->
                Math.floor(-Math.log(random.nextDouble()) * extra / 100 * Math.exp(eta));
            default -> random.nextDouble() < 1 / (1 + Math.exp(-eta - 0.5)) ? 1 : 0;
          };
      rows[i] = new double[] {i % 9 == 4 ? 0 : 1, y, 1 + random.nextInt(5), extra, key, age, flag};
    }
    return new Sample(rows);
  }

  Sample with(int column, ToDoubleFunction<double[]> value) {
    return new Sample(
        Arrays.stream(rows)
            .map(
                row -> {
                  double[] changed = row.clone();
                  changed[column] = value.applyAsDouble(row);
                  return changed;
                })
            .toArray(double[][]::new));
  }

  /** How a sample is fitted. */
  record Way(String family, String weighting, Errors errors, int z) {
    boolean isCox() {
      return family.equals("cox");
    }
  }

  private static int scale(Way way, int column) {
    return column == EXTRA
            || column == FIRST_TERM
            || (column == Y && way.family.equals("gaussian"))
            || (column == WEIGHT && way.weighting.equals("weights"))
        ? 2
        : 0;
  }

  private static Regressor column(Way way, String name, int at) {
    boolean bit = at == Y && Families.named(way.family).traits().contains(Family.Trait.YES_OR_NO);
    return new Regressor(
        name,
        bit ? RowValue.flag(0, at) : RowValue.column(0, at, BigInteger.TEN.pow(at == Y ? 12 : 7)),
        scale(way, at));
  }

  FitPlan plan(Way way, List<Requirement> requirements) {
    RowValue used = RowValue.flag(0, USED);
    Optional<Regressor> extra = Optional.of(column(way, "extra", EXTRA));
    FitDesign design =
        new FitDesign(
            used,
            used.not(),
            column(way, "y", Y),
            !way.isCox(),
            List.of(column(way, "age", FIRST_TERM), column(way, "flag", FIRST_TERM + 1)),
            way.isCox() ? List.of() : List.of(0),
            Optional.of(column(way, "w", WEIGHT)).filter(unused -> !way.weighting.equals("none")),
            way.weighting.equals("counts"),
            extra.filter(unused -> way.family.equals("poisson")),
            extra.filter(unused -> way.isCox()),
            way.errors,
            way.family.equals("binomial"),
            rows.length);
    return new FitPlan(Families.named(way.family), design, requirements, 5, 5);
  }

  Fitted fit(Way way, Requirement... requirements) {
    FitPlan plan = plan(way, List.of(requirements));
    return run(way, plan, master -> FitMaster.lead(plan, master), Tap.NONE);
  }

  /** A round with honest workers, and any master. */
  <R> R run(Way way, FitPlan plan, Function<MasterSide, R> master, Tap tap) {
    return run(
        way,
        plan,
        (table, bench) -> FitWorker.run(plan, bench.evaluator(), table, bench.spills()),
        master,
        tap);
  }

  /** A round in which the workers do anything with the plan's table. */
  <R> R run(
      Way way,
      FitPlan plan,
      BiConsumer<SharedTable, Bench> worker,
      Function<MasterSide, R> master,
      Tap tap) {
    int width = rows[0].length;
    SharedRound round =
        new SharedRound(way.z, plan.range(way.z).max(new RowCircuit(plan.columns()).range()), 1);
    List<StoredShares> shares =
        round.share(
            rows.length,
            width,
            IntStream.range(0, rows.length * width)
                .mapToObj(
                    at ->
                        BigInteger.valueOf(
                            Math.round(
                                rows[at / width][at % width]
                                    * Math.pow(10, scale(way, at % width)))))
                .toArray(BigInteger[]::new));
    Schema schema =
        new Schema(
            Collections.nCopies(
                width, new Attribute("", new Type.Decimal(0, BigInteger.TEN.pow(12)))));
    SharedKey key =
        new SharedKey(
            () -> {
              throw new IllegalStateException("the tags are open");
            },
            Arrays.stream(rows).mapToInt(row -> (int) row[KEY]).toArray());
    return round.run(
        evaluator -> {
          try (Spills spills = Spills.inMemory(round.basis())) {
            SharedTable table =
                new Projected(
                    evaluator,
                    new AtRest(
                        evaluator, schema, SharedRound.own(evaluator, shares), rows.length, false),
                    List.copyOf(plan.outputs()));
            worker.accept(
                new Keyed(table, unused -> key),
                new Bench(evaluator, spills, keys -> Sorting.order(evaluator, List.of(keys))));
          }
        },
        master,
        tap);
  }
}
