package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.scheme.Cyclic;
import org.agecmpc.internal.coded.code.search.SearchBounds;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CyclicTest {
  private static void assertSound(Code code) {
    DegreeTable table = code.table();
    assertThat(code.privacy()).isIn(Privacy.PROGRESSION, Privacy.EXHAUSTIVE);
    assertThat(table.sums()).isEqualTo(Oracle.validSums(table));
    Points points = code.points(BigInteger.ONE).get(0);
    int prime = points.field().prime();
    for (int worker = 0; worker < code.workers(); worker++) {
      assertThat(Oracle.power(points.point(worker), table.cycle(), prime)).isOne();
    }
    Random random = new Random(code.workers());
    int[] everyone = Oracle.sample(random, code.workers(), code.workers());
    Oracle.assertDecodes(points, everyone, table.sums(), Oracle.wanted(table));
    Oracle.assertHidden(
        table,
        points,
        Stream.generate(() -> Oracle.sample(random, code.workers(), table.z())).limit(50).toList());
  }

  @Test
  @Tag("shared")
  void needsNoMoreWorkersThanTheKnownCodes() throws IOException {
    List<String> rows =
        Files.readAllLines(Path.of(System.getProperty("shared.dir"), "cyclic-codes.tsv"));
    int fewer = 0;
    for (String row : rows.subList(1, rows.size())) {
      int[] cells = Arrays.stream(row.split("\t")).mapToInt(Integer::parseInt).toArray();
      Code code = Planner.choose(options("cyclic", cells[0], cells[1], cells[2]));
      assertThat(code.workers()).as(row).isLessThanOrEqualTo(cells[4]);
      fewer += code.workers() < cells[4] ? 1 : 0;
      assertSound(code);
    }
    assertThat(rows).hasSize(1 + 87);
    assertThat(fewer).isGreaterThanOrEqualTo(37);
  }

  @Test
  void withoutAnySearchItMeetsTheClosedForms() {
    SearchBounds none = new SearchBounds(OptionalInt.empty(), -1);
    for (int n = 0; n < 6 * 6 * 13; n++) {
      int s = 1 + n % 6;
      int t = 1 + n / 6 % 6;
      int z = n / 36;
      DegreeTable table = new Cyclic().variants(new Shape(s, t, z), none).get(0).table();
      assertThat(table.sums()).isEqualTo(Oracle.validSums(table));
      assertThat(table.cycle())
          .isEqualTo(Math.min((s + 1) * t * t + 2 * z - 1, (t + 1) * (t * s + z) - 1));
    }
  }

  @Test
  void savesWorkersOverAgeOnSmallShapes() {
    int fewer = 0;
    for (int n = 0; n < 4 * 4 * 6; n++) {
      Options shape = options("cyclic", 1 + n % 4, 1 + n / 4 % 4, 1 + n / 16);
      Code code = Planner.choose(shape);
      assertSound(code);
      fewer += code.workers() < Planner.forDisplay(shape.withScheme("age")).workers() ? 1 : 0;
    }
    assertThat(fewer).isGreaterThanOrEqualTo(80);
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 3, 21, 1330", "1, 3, 4, 23, 8855", "4, 3, 3, 48, 17296"})
  void scatteredMasksHideFromEveryCoalitionInEveryField(
      int s, int t, int z, int workers, int sets) {
    Code code = Planner.choose(options("cyclic", s, t, z));
    assertThat(code.workers()).isEqualTo(workers);
    assertThat(code.privacy()).isEqualTo(Privacy.EXHAUSTIVE);
    List<int[]> coalitions = Oracle.subsets(workers, z);
    assertThat(coalitions.size()).isEqualTo(sets);
    for (Points points : code.points(BigInteger.ONE.shiftLeft(60))) {
      Oracle.assertHidden(code.table(), points, coalitions);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 1, 5, 4",
    "1, 1, 1, 7, 3",
    "2, 1, 1, 11, 5",
    "2, 2, 2, 31, 15",
    "2, 2, 2, 65521, 14"
  })
  void aFixedModulusGetsACycleThatItHasRootsFor(int s, int t, int z, int prime, int cycle) {
    Code code = Planner.choose(options("cyclic", s, t, z).withModulus(prime));
    assertThat(code.table().cycle()).isEqualTo(cycle);
    assertSound(code);
  }

  @Test
  void aModulusWithoutRootsIsExplained() {
    assertThatThrownBy(() -> Planner.choose(options("cyclic", 2, 2, 2).withModulus(167)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("1 modulo 14");
    assertThat(Planner.choose(Options.defaults().withModulus(167)).workers()).isEqualTo(17);
  }
}
