package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SchemesTest {
  private static Code published(String scheme, int s, int t, int z) {
    return Planner.forDisplay(options(scheme, s, t, z));
  }

  @Test
  void thePapersExampleNeedsSeventeenWorkers() {
    Code code = Planner.choose(options("age", 2, 2, 2));
    assertThat(code.gap()).hasValue(2);
    assertThat(code.workers()).isEqualTo(17);
    assertThat(Oracle.exponentsA(code.table())).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(Oracle.exponentsB(code.table())).containsExactly(1, 0, 7, 6, 10, 11);
    assertThat(Oracle.wanted(code.table())).containsExactly(1, 7, 3, 9);
    assertThat(code.table().garbage()).hasSize(13).doesNotContain(1, 3, 7, 9);
  }

  @ParameterizedTest
  @CsvSource({
    "age, 1840 1062 777 627 476 362 299 227 155",
    "polydot, 2675 1145 851 695 521 395 329 261 155",
    "entangled, 2675 1379 947 731 515 371 299 227 155",
    "gcsa-na, 2675 1379 947 731 515 371 299 227 155",
    "ssmm, 2885 1481 1013 779 545 389 311 233 155",
    "cyclic, 2675 1055 659 488 335 243 200 159 120",
    "stride, 1830 1053 765 621 466 358 299 227 155"
  })
  void workersAtThePapersSetting(String scheme, String counts) {
    List<String> counted = new ArrayList<>();
    for (int s : new int[] {1, 2, 3, 4, 6, 9, 12, 18, 36}) {
      Code code = published(scheme, s, 36 / s, 42);
      assertThat(code.table().sums()).isEqualTo(Oracle.validSums(code.table()));
      assertThat(code.published().isPresent())
          .isEqualTo(!List.of("cyclic", "stride").contains(scheme));
      code.published().ifPresent(formula -> assertThat(code.workers()).isEqualTo(formula));
      counted.add(String.valueOf(code.workers()));
    }
    assertThat(String.join(" ", counted)).isEqualTo(counts);
  }

  /** Builds the table from the paper's definition alone, and counts its sums. */
  private static int countAge(int s, int t, int z, int gap) {
    BitSet a = new BitSet();
    BitSet b = new BitSet();
    BitSet wanted = new BitSet();
    for (int i = 0; i < t; i++) {
      for (int j = 0; j < s; j++) {
        a.set(j + s * i);
        b.set(s - 1 - j + (t * s + gap) * i);
      }
      for (int l = 0; l < t; l++) {
        wanted.set(s - 1 + s * i + (t * s + gap) * l);
      }
    }
    b.set(wanted.length(), wanted.length() + z);
    int[] exponentsB = b.stream().toArray();
    for (int mask = 0, masks = 0; masks < z; mask++) {
      boolean free = true;
      for (int n = 0; free && n < exponentsB.length; n++) {
        free = !wanted.get(mask + exponentsB[n]);
      }
      if (free) {
        a.set(mask);
        masks++;
      }
    }
    BitSet sums = new BitSet();
    for (int exponent : a.stream().toArray()) {
      for (int other : exponentsB) {
        sums.set(exponent + other);
      }
    }
    return sums.cardinality();
  }

  @Test
  void ageMeetsTheoremThreeAndNeverLosesToABaseline() {
    int cases = 0;
    int polyDotFormulas = 0;
    for (int s = 1; s <= 8; s++) {
      for (int t = 1; t <= 8; t++) {
        for (int z = 1; z <= 24; z++) {
          int least = Integer.MAX_VALUE;
          for (int gap = 0; gap <= z; gap++) {
            least = Math.min(least, countAge(s, t, z, gap));
          }
          Code age = published("age", s, t, z);
          assertThat(age.workers()).as("%d %d %d", s, t, z).isEqualTo(least);
          assertThat(age.published()).hasValue(least);
          for (String name : List.of("entangled", "ssmm", "gcsa-na", "polydot")) {
            Code baseline = published(name, s, t, z);
            assertThat(baseline.workers())
                .as("%s %d %d %d", name, s, t, z)
                .isBetween(least, baseline.published().orElse(Integer.MAX_VALUE));
          }
          int gcsa = 2 * s * t * t + 2 * z - 1;
          int entangled = z > t * s - s ? gcsa : s * t * t + 3 * s * t - 2 * s + t * (z - 1) + 1;
          assertThat(published("gcsa-na", s, t, z).published()).hasValue(gcsa);
          assertThat(published("entangled", s, t, z).published()).hasValue(entangled);
          assertThat(published("ssmm", s, t, z).published()).hasValue((t + 1) * (t * s + z) - 1);
          polyDotFormulas += published("polydot", s, t, z).published().isPresent() ? 1 : 0;
          cases++;
        }
      }
    }
    assertThat(cases).isEqualTo(1536);
    assertThat(polyDotFormulas).isEqualTo(752);
  }

  @Test
  void workersAreCountedEvenWhereTheFormulaHasTooFew() {
    Code code = Planner.forDisplay(options("age", 3, 3, 4).withGap(1));
    assertThat(code.published()).hasValue(52);
    assertThat(code.workers()).isEqualTo(53);
  }

  @ParameterizedTest
  @MethodSource("org.agecmpc.internal.coded.code.scheme.Schemes#names")
  void everySmallTableIsValidAndDecodes(String scheme) {
    for (int shape = 0; shape < 4 * 4 * 6; shape++) {
      Code code = published(scheme, 1 + shape % 4, 1 + shape / 4 % 4, shape / 16);
      DegreeTable table = code.table();
      assertThat(table.sums()).isEqualTo(Oracle.validSums(table));
      assertThat(table.workers())
          .isGreaterThanOrEqualTo(table.s() * table.t() * table.t() + 2 * table.z());
      Points points = code.points(BigInteger.ONE).get(0);
      int[] everyone = Oracle.sample(new Random(shape), code.workers(), code.workers());
      Oracle.assertDecodes(points, everyone, table.sums(), Oracle.wanted(table));
    }
  }

  @Test
  void anInvalidTableCannotExist() {
    int[][] dataA = {{0, 1}};
    int[][] dataB = {{1}, {0}};
    assertThat(new DegreeTable(dataA, dataB, new int[] {2}, new int[] {2}, 4).workers())
        .isEqualTo(4);
    assertThatThrownBy(() -> new DegreeTable(dataA, dataB, new int[] {2}, new int[] {2}, 3))
        .hasMessageContaining("exponent 1 does not carry exactly");
    assertThatThrownBy(() -> new DegreeTable(dataA, dataB, new int[] {1}, new int[] {2}, 0))
        .hasMessageContaining("share an exponent");
    assertThatThrownBy(() -> new DegreeTable(dataA, dataA.clone(), new int[] {2}, new int[0], 0))
        .hasMessageContaining("same number of masks");
    assertThatThrownBy(
            () -> new DegreeTable(dataA, new int[][] {{0}, {1}}, new int[0], new int[0], 0))
        .hasMessageContaining("does not carry exactly");
  }
}
