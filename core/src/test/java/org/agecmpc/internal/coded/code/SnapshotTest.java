package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.agecmpc.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stored shares are worthless to a release that derives another plan, so these must not change. */
class SnapshotTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      auto | 2 | 2 | 2 | 0 | cyclic 14 aligned 4194247 d9162586
      auto | 2 | 1 | 1 | 1 | age 6 reshare 4194301 7f3c246b
      auto | 1 | 3 | 4 | 0 | cyclic 23 aligned 4194143 4f09dd12
      auto | 5 | 5 | 5 | 0 | cyclic 157 aligned 4188133 0d403277
      auto | 4 | 9 | 42 | 0 | cyclic 488 aligned 4188017 0135b10f
      auto | 4 | 30 | 20 | 0 | cyclic 3752 aligned 4187233 22125967
      auto | 3 | 4 | 5 | 2 | age 84 aligned 4194301 e2feab32
      age | 2 | 2 | 2 | 0 | age 17 reshare 4194301 1e1bd572
      age | 1 | 4 | 4 | 0 | age 36 reshare 4194301 f3f0b0d7
      entangled | 3 | 3 | 2 | 2 | entangled 49 reshare 4194301 047a6ac3
      polydot | 2 | 3 | 4 | 0 | polydot 41 reshare 4194301 58495b9e
      bgw | 1 | 1 | 3 | 0 | bgw 7 reshare 4194301 359fea7d
      """)
  void plansStayAsReleased(String scheme, int s, int t, int z, int spares, String expected) {
    Options options = options(scheme, s, t, z).withSpares(spares);
    assertThat(snapshot(Planner.chooseForVersion1(options))).isEqualTo(expected);
    assertThat(snapshot(Planner.choose(options))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 | 6 | 8 | 0 | age 87 aligned 4194301 fde05cc8 | stride 79 aligned 4194301 347ba502
      1 | 36 | 42 | 0 | age 2675 aligned 4194301 06f22820 | stride 1830 aligned 4194301 0ad718e5
      2 | 18 | 42 | 0 | cyclic 1055 aligned 4192571 124c6cff | stride 1053 aligned 4194301 3ce7453c
      2 | 6 | 8 | 1 | age 140 aligned 4194301 95f259ff | stride 134 aligned 4194301 d41632a3
      """)
  void version1KeepsItsPlansWhereStrideNeedsFewerWorkers(
      int s, int t, int z, int spares, String version1, String later) {
    Options options = options("auto", s, t, z).withSpares(spares);
    assertThat(snapshot(Planner.chooseForVersion1(options))).isEqualTo(version1);
    assertThat(snapshot(Planner.choose(options))).isEqualTo(later);
  }

  @Test
  void version1KeepsItsShapeForAWorkerBudget() {
    Options options = options("auto", 1, 1, 8).withSpares(1).withMaxWorkers(75);
    assertThat(Planner.chooseForVersion1(options).table().t()).isEqualTo(3);
    assertThat(Planner.choose(options).table().t()).isEqualTo(4);
  }

  private static String snapshot(Code code) {
    List<Points> fields = code.points(BigInteger.ONE.shiftLeft(50));
    List<Object> all = new ArrayList<>();
    all.add(Arrays.toString(Oracle.exponentsA(code.table())));
    all.add(Arrays.toString(Oracle.exponentsB(code.table())));
    for (Points points : fields) {
      all.add(points.field().prime());
      IntStream.range(0, points.size()).map(points::point).forEach(all::add);
    }
    CRC32 digest = new CRC32();
    digest.update(all.toString().getBytes(StandardCharsets.US_ASCII));
    return "%s %d %s %d %08x"
        .formatted(
            code.scheme(),
            code.workers(),
            code.exchange(),
            fields.get(0).field().prime(),
            digest.getValue());
  }
}
