package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.agecmpc.Matrix;
import org.agecmpc.Split;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.worker.Shelves;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.ReadRules;

/** Data sets on a {@link Testbed}: the sources a, b and c publish, and "master" and "other" ask. */
public final class Study implements AutoCloseable {

  /** An id, a number x with gaps, a number y, a level g and a yes/no f. */
  public static final String COLUMNS =
      """
      [[keys]]
      columns = ["id"]
      [columns]
      id = { type = "key" }
      x = { type = "number", decimals = 2, bound = 100, negative = true, gaps = true }
      y = { type = "number", decimals = 1, bound = 1000 }
      g = { type = "level", levels = ["low", "mid", "high"] }
      f = { type = "boolean", words = ["no", "yes"] }
      """;

  public static final String OPEN = "allow = ['tables', 'fits']; with = ['one', 'two']";

  public final Testbed bed;

  public Study(Path directory, int workers) throws IOException {
    this(directory, workers, List.of("a", "b", "c"));
  }

  public Study(Path directory, int workers, List<String> sources) throws IOException {
    this.bed = new Testbed(directory, workers, sources, List.of("master", "other")).startAll();
  }

  /** Settings are separated by "; ". */
  public static DatasetFile file(
      String name, String source, String top, String columns, String policy) {
    String text =
        "%s\nname = '%s'\nsources = ['%s']\nrows = 1000\n%s\n[policy]\n%s"
            .formatted(top, name, source.replace(",", "','"), columns, policy);
    return new DatasetFile(name + ".toml", text.replace("; ", "\n"));
  }

  /** Rows for {@link #COLUMNS}, with the ids from the first on. */
  public static Object[][] rows(int seed, int firstId, int count) {
    Random random = new Random(seed);
    Object[][] rows = new Object[count][];
    for (int row = 0; row < count; row++) {
      rows[row] =
          new Object[] {
            "p" + (firstId + row),
            random.nextInt(8) == 0 ? null : BigDecimal.valueOf(random.nextInt(20_001) - 10_000, 2),
            BigDecimal.valueOf(random.nextInt(9) == 0 ? 0 : random.nextInt(10_001), 1),
            List.of("low", "mid", "high").get(random.nextInt(3)),
            random.nextBoolean() ? "yes" : "no"
          };
    }
    return rows;
  }

  public static OwnRows read(DatasetFile file, Object[][] rows) {
    String[] names =
        file.schema().columns().stream().map(DatasetColumn::name).toArray(String[]::new);
    return DatasetRows.read(
        "rows", Matrix.ofCells(rows).withColumnNames(names), file.schema(), file.rules());
  }

  public <T> T as(String party, Function<Clerk, T> action) {
    try (Clerk clerk =
        new Clerk(bed.identity(party), TimeLimit.of(Duration.ofSeconds(60)), bed.notes::add)) {
      return action.apply(clerk);
    }
  }

  public Dataset publish(String source, DatasetFile file, Object[][] rows, boolean append) {
    try (OwnRows own = read(file, rows)) {
      String name = file.schema().name();
      return as(
          source,
          clerk -> {
            new Publisher(clerk).publish(file, own, append);
            return clerk.require(clerk.read(List.of(name), false), name);
          });
    }
  }

  /** Publishes rows for {@link #COLUMNS}. */
  public Dataset publish(String source, String name, String top, String policy, Object[][] rows) {
    return publish(source, file(name, source, top, COLUMNS, policy), rows, false);
  }

  /** Some columns of a data set without the rows that have gaps in them, joined on id or not. */
  public static DatasetInput input(String dataset, boolean joined, String... columns) {
    return new DatasetInput(
        dataset,
        dataset,
        List.of(columns),
        List.of(),
        joined ? List.of("id") : List.of(),
        false,
        ReadRules.Missing.DROP,
        Map.of());
  }

  public static Question stats(Analysis analysis, DatasetInput... inputs) {
    return new Question(List.of(inputs), new Task.Stats(analysis), false, OptionalInt.empty());
  }

  public static Question covariance(DatasetInput... inputs) {
    return stats(Analysis.of(Analysis.Kind.COVARIANCE, Split.COLUMNS, 1), inputs);
  }

  public static Question compute(String expression, DatasetInput... inputs) {
    return new Question(
        List.of(inputs), new Task.Compute(expression, Map.of()), false, OptionalInt.empty());
  }

  public Query plan(String analyst, Question question) {
    return as(analyst, clerk -> new Asker(clerk, question, Map.of()).plan());
  }

  public Outcome ask(Question question) {
    return as("master", clerk -> new Asker(clerk, question, Map.of()).ask(false))
        .collected()
        .outcome();
  }

  public void decide(String owner, String id, boolean approved) {
    as(owner, clerk -> new Requests(clerk).decide(List.of(id), approved));
  }

  /** Waits until no worker is in a round, which may outlast the master's part in it. */
  public void awaitIdle() {
    await(() -> bed.nodes().stream().allMatch(Shelves::isIdle));
  }

  public static void await(BooleanSupplier condition) {
    Instant limit = Instant.now().plusSeconds(60);
    while (!condition.getAsBoolean()) {
      assertThat(Instant.now()).as("the time to wait").isBefore(limit);
      LockSupport.parkNanos(10_000_000);
    }
  }

  @Override
  public void close() {
    bed.close();
  }
}
