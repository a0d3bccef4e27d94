package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Plain;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.table.plain.StoredTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Products of stacked matrices, cut into blocks, against plain arithmetic. */
class BlockProductsTest {
  private static Protocol plan(String expression, Options options, long[][]... inputs) {
    return Transcript.plan(expression, Transcript.tables(inputs), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[ones(6,1),A,B,C]'*[ones(6,1),A,B,C]",
        "[A,C]'*[B,2*A,ones(6,1)]",
        "[A;B;C]'*[A;B;C]",
        "[A,B;C,A]'*[A,B;C,A]-3*ones(6,6)",
        "[ones(6,1),A]'*[ones(6,1),A]+[ones(6,1),B]'*[ones(6,1),B]+0*[ones(6,1),C]'*[ones(6,1),C]",
        "[A,B]'*[A,B]*[C'*A;eye(3)]",
        "([A,B]'*[A,B]).*([B,C]'*[C,A])",
        "[A+B,C]'*[A+B,C]+eye(6)",
        "[A'*B,eye(3);ones(3,3),C'*C]",
        "A*A'+B*C'",
        "(A'*A)^0+(B'*C)^0"
      })
  void everyEconomyGivesTheSameResultAndMovesWhatItPredicts(String expression) {
    Random random = new Random(3);
    Map<String, StoredTable> inputs = new TreeMap<>();
    for (String name : List.of("A", "B", "C")) {
      Matrix cells = Matrix.of(Plain.random(random, 6, 3, 12, 2));
      inputs.put(name, Transcript.table(cells.withRowNames(List.of("a", "b", "c", "d", "e", "f"))));
    }
    List<StoredTable> tables = List.copyOf(inputs.values());
    Options whole = Options.defaults().withScheme("bgw").withZ(1);
    JobSpec job = Transcript.found(expression, inputs, Map.of(), whole).job();
    BigDecimal[][] expected =
        LocalCluster.run(job.with(Economy.NONE).protocol(), tables, Observer.NONE)
            .outcome()
            .as(Matrix.class)
            .toArray();
    for (Options options :
        List.of(
            whole,
            whole.withSpares(1),
            Options.defaults(),
            Options.defaults().withScheme("age"),
            Options.defaults().withT(1).withZ(1))) {
      for (Economy economy : List.of(Economy.OWN_COLUMNS, Economy.OWN_BLOCKS)) {
        for (Options keyed : List.of(options, options.withKeyCheck())) {
          Protocol plan = JobSpec.of(job.inputs(), job.task(), keyed).with(economy).protocol();
          LocalCluster.Run run = LocalCluster.run(plan, tables, Observer.NONE);
          Plain.assertEqual(
              run.outcome().as(Matrix.class),
              expected,
              economy + " " + plan.plan().code().scheme());
          ConformanceTest.assertTraffic(run.meter(), Footprint.of(plan.plan()));
        }
      }
    }
  }

  @Test
  void aCovarianceSharesEachNumberTwiceByColumnsAndNoneByRows() {
    Options options = Options.defaults().withScheme("bgw").withZ(1);
    long[][] table = new long[10_000][8];
    long eachNumberTwice = 2 * 10_000 * 16 * Block.BYTES_PER_RESIDUE;
    assertThat(
            plan("[ones(10000,1),A,B]'*[ones(10000,1),A,B]", options, table, table).uploadBytes())
        .isBetween(eachNumberTwice, eachNumberTwice + 2000);
    assertThat(plan("A'*A+B'*B", options, table, table).uploadBytes()).isLessThan(2000);
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 520})
  void aWideGramMatrixIsExactFromHalfItsProducts(int columns) {
    Random random = new Random(columns);
    long[][] a =
        Stream.generate(() -> random.longs(columns, -999, 999).toArray())
            .limit(columns < 512 ? 12_000 : 600)
            .toArray(long[][]::new);
    Map<String, StoredTable> inputs = Map.of("A", Transcript.table(Matrix.of(a)));
    Protocol plan =
        Transcript.found("A'*A", inputs, Map.of(), Options.defaults().withScheme("bgw").withZ(1));
    assertThat(plan.plan().steps()).hasSize(columns < 512 ? 0 : 1).allMatch(Step::isSquare);
    Matrix gram =
        LocalCluster.run(plan, List.copyOf(inputs.values()), Observer.NONE)
            .outcome()
            .as(Matrix.class);
    for (int sample = 0; sample < 3000; sample++) {
      int i = random.nextInt(columns);
      int j = random.nextInt(columns);
      assertThat(gram.get(i, j).longValueExact())
          .isEqualTo(Arrays.stream(a).mapToLong(row -> row[i] * row[j]).sum());
    }
  }
}
