package org.agecmpc.internal.local;

import static org.agecmpc.internal.local.KeyedRows.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.agecmpc.ModelSpec;
import org.agecmpc.Options;
import org.agecmpc.internal.formula.FormulaFit;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.query.Cost;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit opens what its plan lists, and its messages show nothing else of the rows. */
@Tag("slow")
class FitLeakageTest {
  private static final int ROWS = 40;
  private static final String SOURCE =
      "select x, t, x in (1, 3, 4, 8, 9, 12, 15, 17, 20, 22, 27, 30, 31, 35) as e, x + 9 as w, site from people where x > 0";

  /** Returns the bytes of the stages that every search has. */
  private static Map<String, Long> run(ModelSpec model, int z, IntFunction<Object[]> rows) {
    return KeyedRows.with(
        FitTask.of(model, Options.defaults()),
        List.of(KeyedRows.of("people", 1, ROWS, rows)),
        z,
        5,
        local -> {
          Protocol protocol = local.query().protocol();
          StageTraffic wire = new StageTraffic(protocol);
          int iterations = local.run(wire).outcome().as(FormulaFit.class).fit().iterations();
          Leakage listed = protocol.leakage();
          assertThat(listed.toWorkers().keySet())
              .isSubsetOf(Fact.COUNTS_PASS, Fact.ITERATIONS, Fact.COEFFICIENTS_PASS, Fact.TAGS);
          assertThat(listed.toWorkers().containsKey(Fact.TAGS))
              .isEqualTo(model.settings().containsKey("cluster-by"));
          Map<Fact, Long> master = new HashMap<>(listed.toMaster());
          long most = Objects.requireNonNull(listed.toWorkers().get(Fact.ITERATIONS)) - 1;
          master.compute(Fact.DERIVATIVES, (fact, all) -> all / most * iterations);
          assertThat(wire.cells)
              .isEqualTo(master.values().stream().mapToLong(Long::longValue).sum());
          assertThat(
                  protocol.cost().betweenWorkers()
                      + local.query().costOfJoin().map(Cost::betweenWorkers).orElse(0L))
              .isGreaterThanOrEqualTo(
                  wire.bytes.values().stream().mapToLong(Long::longValue).sum());
          Map<String, Long> sent = new TreeMap<>(wire.bytes);
          // A sort's comparisons follow its shuffle, as OpenedValuesTest shows.
          String sorts =
              model.settings().containsKey("time")
                  ? "preparing.*|measuring.*"
                  : model.settings().containsKey("auc") ? "measuring.*" : "sorting";
          sent.keySet().removeIf(stage -> stage.matches(sorts + "|iteration (?![12]$).*"));
          return sent;
        });
  }

  @ParameterizedTest
  @CsvSource({
    "gaussian, plain, 1",
    "gaussian, clustered, 2",
    "binomial, auc, 1",
    "poisson, plain, 1",
    "poisson, robust, 2",
    "cox, robust, 1"
  })
  void theMasterGetsWhatIsListedAndWorkersSeeNoUsedRowTieOrEvent(
      String family, String more, int z) {
    ModelSpec plain =
        ModelSpec.of(family.equals("gaussian") ? "x ~ t + e" : "e ~ t", SOURCE).withFamily(family);
    ModelSpec timed = family.equals("cox") ? plain.withTime("w") : plain;
    ModelSpec model =
        switch (more) {
          case "clustered" -> timed.withClusterBy("site").withWeights("w");
          case "auc" -> timed.withAuc();
          case "robust" -> timed.withErrors("hc0");
          default -> timed;
        };
    assertThat(run(model, z, at -> row(at, at / 2, at + 1, at % 3 == 0 ? "a" : "b")))
        .containsKey("checking counts")
        .isEqualTo(
            run(
                model,
                z,
                at -> row(at, at / 2, at < 6 ? null : at * 7 % 19, at % 4 < 2 ? "a" : "b")));
  }
}
