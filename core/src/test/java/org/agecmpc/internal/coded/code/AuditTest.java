package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.proof.Audit;
import org.agecmpc.internal.field.Field;
import org.junit.jupiter.api.Test;

class AuditTest {
  private static int[] upTo(int last) {
    return IntStream.rangeClosed(1, last).toArray();
  }

  /** Returns whether the workers' shares of either input depend on its data. */
  private static boolean leaks(DegreeTable table, Points points, int[] workers) {
    return Oracle.rank(points, workers, table.maskA())
            < Oracle.rank(points, workers, Oracle.exponentsA(table))
        || Oracle.rank(points, workers, table.maskB())
            < Oracle.rank(points, workers, Oracle.exponentsB(table));
  }

  private static void assertRealLeak(DegreeTable table, Field field, int[] given, Audit audit) {
    int[] coalition = audit.coalition().stream().mapToInt(Integer::intValue).toArray();
    assertThat(coalition).hasSize(table.z()).doesNotHaveDuplicates();
    assertThat(leaks(table, Points.reducing(field, given), coalition)).isTrue();
    assertThat(audit.passed()).isFalse();
  }

  @Test
  void thePapersPointsLeakAndAreRefused() {
    Code code = Planner.choose(options("age", 1, 4, 4).withGap(2));
    Field field = new Field(65521);
    Audit audit = Audit.of(code.table(), field, upTo(36));
    assertThat(audit.numberedCoalition()).containsExactly(2, 16, 18, 21);
    assertRealLeak(code.table(), field, upTo(36), audit);
    assertThatThrownBy(() -> code.withPoints(field, upTo(36)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("workers 2, 16, 18, 21");
  }

  @Test
  void soundPointsAreAccepted() {
    Code code = Planner.choose(options("age", 2, 2, 2)).withPoints(new Field(65521), upTo(18));
    assertThat(code.spares()).isOne();
    assertThat(code.points(BigInteger.TEN.pow(30)).get(0).point(17)).isEqualTo(18);
  }

  @Test
  void thePapersLargePlanHasALeakThatTheSearchFinds() {
    DegreeTable table = Planner.forDisplay(options("age", 4, 9, 42)).table();
    Field field = new Field(4194301);
    assertRealLeak(table, field, upTo(627), Audit.of(table, field, upTo(627)));
  }

  @Test
  void aSearchThatCannotFinishClaimsNothing() {
    DegreeTable table = Planner.forDisplay(options("age", 4, 9, 400).withGap(14)).table();
    Field field = new Field(4194301);
    Audit audit = Audit.of(table, field, upTo(table.workers() + 1000));
    assertThat(audit.privacy()).isEqualTo(Privacy.UNPROVEN);
    assertThat(audit.coalition()).isEmpty();
    assertThat(audit.privacyFinding()).startsWith("cannot decide");
    assertThat(audit.passed()).isFalse();
  }

  @Test
  void agreesWithBruteForceOnArbitraryPoints() {
    Random random = new Random(7);
    Set<String> seen = new HashSet<>();
    for (int round = 0; round < 400; round++) {
      int z = 1 + random.nextInt(3);
      Options options =
          options("age", 1 + random.nextInt(2), 1 + random.nextInt(2), z)
              .withGap(random.nextInt(z + 1));
      DegreeTable table = Planner.choose(options).table();
      Field field = new Field(new int[] {37, 211, 4099}[round % 3]);
      int size = table.workers() + random.nextInt(2);
      int ratio = random.nextInt(field.prime());
      int[] given =
          round % 4 == 0
              ? IntStream.range(0, size)
                  .map(n -> (int) Oracle.power(ratio, n, field.prime()))
                  .toArray()
              : random.ints(size, 0, field.prime()).toArray();
      Points points = Points.reducing(field, given);
      Audit audit = Audit.of(table, field, given);
      boolean leaks = Oracle.subsets(size, z).stream().anyMatch(set -> leaks(table, points, set));
      assertThat(audit.isPrivate()).as("round %d", round).isEqualTo(!leaks);
      if (leaks) {
        assertRealLeak(table, field, given, audit);
      }
      boolean decodes =
          Oracle.subsets(size, table.workers()).stream()
              .allMatch(set -> Oracle.rank(points, set, table.sums()) == table.workers());
      assertThat(audit.decoding() == Audit.Decoding.DECODES)
          .as("round %d", round)
          .isEqualTo(decodes);
      seen.add(audit.privacy().name());
      seen.add(audit.decoding().name());
    }
    assertThat(seen)
        .containsExactlyInAnyOrder(
            "PROGRESSION", "EXHAUSTIVE", "UNPROVEN", "DECODES", "REPEATED_POINT", "SINGULAR");
  }

  @Test
  void aCyclicTableNeedsRootsOfUnity() {
    Code code = Planner.choose(options("cyclic", 2, 2, 2));
    Points planned = code.points(BigInteger.ONE).get(0);
    assertThat(Audit.of(code.table(), planned.field(), planned.all()).passed()).isTrue();
    assertThat(Audit.of(code.table(), planned.field(), upTo(14)).decoding())
        .isEqualTo(Audit.Decoding.NOT_ROOTS_OF_UNITY);
  }
}
