package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Plain;
import org.agecmpc.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrideTest {
  @ParameterizedTest
  @CsvSource({
    "1, 6, 8, 79",
    "1, 8, 8, 122",
    "1, 12, 12, 245",
    "1, 36, 42, 1830",
    "2, 18, 42, 1053"
  })
  void autoTakesItWithAProof(int s, int t, int z, int workers) {
    Code code = Planner.choose(options("auto", s, t, z));
    assertThat(code.scheme()).isEqualTo("stride");
    assertThat(code.privacy()).isEqualTo(Privacy.PROGRESSION);
    assertThat(Oracle.validSums(code.table())).hasSize(workers);
    assertThat(code.workers()).isEqualTo(workers);
    Random random = new Random(t);
    List<int[]> coalitions =
        Stream.generate(() -> Oracle.sample(random, workers, z)).limit(20).toList();
    Oracle.assertHidden(code.table(), code.points(BigInteger.ONE).get(0), coalitions);
  }

  /** GF(p) has only (p − 1)/2 squares, and masks with an even stride see only a point's square. */
  @Test
  void aFieldWithTooFewPowersGetsAStrideThatHides() {
    assertThat(Planner.choose(options("stride", 1, 6, 8)).table().maskA()).startsWith(0, 2);
    Code code = Planner.choose(options("stride", 1, 6, 8).withModulus(131));
    assertThat(code.table().maskA()).startsWith(0, 3);
    int[] opposites = {0, 1, 2, 3, 65, 66, 67, 68};
    Oracle.assertHidden(code.table(), code.points(BigInteger.ONE).get(0), List.of(opposites));
  }

  @Test
  void aProductIsExactOnSeventyNineWorkers() {
    Random random = new Random(79);
    BigDecimal[][] a = Plain.random(random, 9, 13, 40, 3);
    BigDecimal[][] b = Plain.random(random, 9, 11, 30, 2);
    Result result = Cmpc.multiply(Matrix.of(a), Matrix.of(b), options("auto", 1, 6, 8));
    assertThat(result.workers()).isEqualTo(79);
    Plain.assertEqual(result.matrix(), Plain.times(Plain.transpose(a), b), "stride");
  }
}
