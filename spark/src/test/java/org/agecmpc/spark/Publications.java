package org.agecmpc.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.net.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Spark publishes for a, and the Java API for b, so their keys meet only if both read them alike.
 */
abstract class Publications {

  /** A little more than one part. */
  private static final int TWO_PARTS = 263_000;

  private static final String X = "x = { type = 'number', decimals = 1, bound = 100, gaps = true }";

  private final Parties parties;
  private final Owner owner;

  Publications(Parties parties, Owner owner) {
    this.parties = parties;
    this.owner = owner;
  }

  /** A data set with the key id, whose policy allows the joined product of v and w. */
  static Path file(Parties parties, String name, String source, String top, String columns)
      throws IOException {
    String text =
        """
        z = 1
        name = '%s'
        sources = ['%s']
        %s
        keys = [{ columns = 'id' }]
        [columns]
        id = { type = 'key' }
        %s
        [policy]
        expressions = ["v'*w"]
        with = ['v', 'w']
        min-count = 1
        """;
    return Files.writeString(
        parties.cluster.resolveSibling(name + ".toml"), text.formatted(name, source, top, columns));
  }

  private Matrix joinedProduct() {
    Identity master =
        Identity.read(
            Membership.read(parties.cluster),
            "master",
            Identity.defaultKeyFile(parties.cluster, "master"));
    List<DatasetInput> inputs =
        Stream.of("v", "w")
            .map(
                name ->
                    new DatasetInput(
                        name,
                        name,
                        List.of(),
                        List.of(),
                        List.of("id"),
                        false,
                        ReadRules.Missing.ZERO,
                        Map.of()))
            .toList();
    Question question =
        new Question(inputs, new Task.Compute("v'*w", Map.of()), false, OptionalInt.of(1));
    try (Clerk clerk = new Clerk(master, TimeLimit.DEFAULT, line -> {})) {
      return new Asker(clerk, question, Map.of()).ask(false).collected().outcome().as(Matrix.class);
    }
  }

  /** The third part is padding alone. The keys of w lie in both others, and one meets a gap. */
  @Test
  void paddedPartsWithGapsAreJoinedExactlyThoughTasksAreLost() throws Exception {
    Path dataset = file(parties, "v", "a", "rows = 530000\npad = true", X);
    String sql = "SELECT if(id = 7, null, id %% 1000 / 10) x, 'a' note, id FROM range(0, %s, 1, 3)";
    assertThat(
            owner.submit(
                dataset, Application.LOSE_TASKS + Application.PUBLISH + sql.formatted(TWO_PARTS)))
        .isEqualTo("ok");
    Cluster.read(parties.cluster)
        .party("b")
        .publish(
            file(parties, "w", "b", "rows = 10", "y = { type = 'number', bound = 1e4 }"),
            Matrix.of(new long[][] {{1}, {10}, {100}, {1000}})
                .withColumnNames("y")
                .withRowNames(List.of("005", "7", "262999", "263000")));

    assertThat(joinedProduct().get(0, 0)).isEqualByComparingTo("9990.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          id, if(id = 6, 777, 1) x                 | 10     | row 7, column "x": the value is beyond the bound
          if(id = 6, '03/04/2024', string(id)) id, 1 x | 10 | set date-order = "dmy"
          id, array(777) x                         | 10     | has the type array<int>
          id, 1 x                                  | 300001 | has 300001 rows
          if(id = 262144, 262143, id) id, 1 x      | 263000 | row 262144, column "id": 2 rows have this key
          """)
  void aMisfitIsRefusedBeforeAnythingIsSent(String columns, int rows, String message)
      throws Exception {
    long received = parties.received();
    Path dataset = file(parties, "bad", "a", "rows = 300000", X);
    String sql = Application.PUBLISH + "SELECT " + columns + " FROM range(" + rows + ")";

    assertThat(owner.submit(dataset, sql))
        .startsWith("org.agecmpc.BadInputException: ")
        .contains(message)
        .doesNotContain("777");
    assertThat(parties.received()).isEqualTo(received);
  }
}
