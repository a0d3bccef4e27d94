package org.agecmpc.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.agecmpc.GroupTable;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.table.plain.Declaration;
import org.junit.jupiter.api.Test;

class JoinLimitsTest {
  private static Declaration table(String name, int rows) {
    return new Declaration(name, rows, List.of(Declaration.INDICATOR), List.of());
  }

  private static Protocol join(int z, String expression, Declaration... inputs) {
    Task task = new Task.Compute(expression, Map.of());
    return new JobSpec(
            List.of(inputs), task, StatsJob.JOINED, Options.defaults().withZ(z), Economy.OWN_BLOCKS)
        .protocol();
  }

  @Test
  void whatIsPastTheLimitsIsRefused() {
    Declaration a = table("A", 50_000_000);
    Declaration b = table("B", 50_000_000);
    assertThat(join(3, "A'*B", a, b).joins()).isTrue();
    assertThatThrownBy(() -> join(1, "A'*B", a, table("B", 50_000_001)))
        .hasMessageContaining("B declares 50000001 rows");
    assertThatThrownBy(() -> join(4, "A'*B", a, b)).hasMessageContaining("z up to 3");
    assertThatThrownBy(() -> join(1, "A'*A", a)).hasMessageContaining("two inputs");
  }

  @Test
  void tooFewMatchesAreRefusedWithTheirLikelyCause() {
    List<Owner> owners =
        List.of(
            new Owner("a", 9).present(row -> row < 5).whole("x", 9, row -> row),
            new Owner("b", 8).present(row -> row > 2).whole("y", 9, row -> row));
    StatsJob job =
        new StatsJob(
            Owner.groups(Split.COLUMNS, 1), owners, new Pairing.Joined(OptionalInt.empty(), 3));
    assertThatThrownBy(() -> job.run(GroupTable.class, 1))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("fewer than 3 keys", "spelled and encoded");
  }
}
