package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.net.Datasets;
import org.agecmpc.net.Input;
import org.agecmpc.net.QueryInfo;
import org.agecmpc.net.Schemas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public API for data sets, against the same calls on the owners' matrices. */
class DatasetsApiTest {
  @TempDir Path directory;

  private static Matrix table(int seed, String... names) {
    Object[][] rows = Study.rows(seed, 10 * seed, 80);
    return Matrix.ofCells(
            Arrays.stream(rows)
                .map(row -> Arrays.copyOfRange(row, 1, 1 + names.length))
                .toArray(Object[][]::new))
        .withColumnNames(names)
        .withRowNames(Arrays.stream(rows).map(row -> (String) row[0]).toList());
  }

  @Test
  void anOwnerPublishesApprovesAndWithdrawsAndAnAnalystGetsThePooledResults() throws IOException {
    Matrix clinic = table(1, "x", "y", "g", "f");
    Matrix mine = table(2, "u", "v");
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      String schema = Schemas.describe(clinic, "clinic", "a", List.of("id"), List.of("g"));
      bed.party("a")
          .publish(
              Files.writeString(
                  directory.resolve("clinic.toml"),
                  schema + "[policy]\nallow = ['tables', 'fits']"),
              clinic);
      Datasets owner = bed.party("a").datasets();
      Datasets analyst = bed.party("master").datasets();
      Options options =
          Options.defaults()
              .withMissingDropped()
              .withCategories("g")
              .withReference("g", "mid")
              .withZ(1);
      List<Input> alone = List.of(Input.dataset("Clinic"));

      assertThat(analyst.list())
          .singleElement()
          .satisfies(one -> assertThat(one.columns()).contains("x", "g"));
      assertThatThrownBy(() -> analyst.statistics(alone, Split.COLUMNS, "", Options.defaults()))
          .hasMessageContaining("Options.withMissingDropped()");
      assertThat(analyst.table(alone, Split.COLUMNS, List.of("g"), options))
          .isEqualTo(Cmpc.table(List.of(clinic), Split.COLUMNS, List.of("g"), options));

      List<Input> both =
          List.of(Input.dataset("clinic").withKey("id"), Input.own(mine).withKey("id"));
      assertThatThrownBy(() -> analyst.statistics(both, Split.COLUMNS, "", options))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("awaits the approval of a");
      CompletableFuture<Statistics> waiting =
          CompletableFuture.supplyAsync(
              () -> analyst.waiting().statistics(both, Split.COLUMNS, "", options));
      QueryInfo request = owner.requests().get(0);
      assertThat(request.outcome()).isEqualTo("pending");
      owner.approve(request.id());
      assertThat(waiting.join().regress("v").coefficients())
          .isEqualTo(
              Cmpc.statistics(List.of(clinic, mine), Split.COLUMNS, options.withJoin())
                  .regress("v")
                  .coefficients());

      assertThat(owner.ledger("clinic"))
          .extracting(QueryInfo::outcome)
          .containsExactly("answered", "answered");
      owner.withdraw("clinic");
      assertThat(analyst.list()).isEmpty();
    }
  }
}
