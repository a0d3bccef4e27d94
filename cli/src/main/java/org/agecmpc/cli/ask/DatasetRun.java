package org.agecmpc.cli.ask;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.agecmpc.Options;
import org.agecmpc.cli.explain.QueryExplanation;
import org.agecmpc.cli.input.Header;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.TableFlags;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.party.ShownEvents;
import org.agecmpc.cli.planning.PlanFlags;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Minimums;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Query;
import org.jspecify.annotations.Nullable;

/**
 * The course of a command on data sets: look them up, read the asker's tables, ask, write, report.
 */
public final class DatasetRun implements AutoCloseable {
  /**
   * What the flags chose, beside the inputs and the task.
   *
   * @param minCount if it was stated
   * @param matrices whether the inputs are those of an expression
   */
  public record Choices(
      PlanFlags plan,
      TableFlags tables,
      OptionalInt decimals,
      OptionalInt minCount,
      @Nullable Path report,
      boolean matrices) {}

  private final long start = System.nanoTime();
  private final ProgressDisplay display = new ProgressDisplay();
  private final AskFlags flags;
  private final Choices choices;
  private final Identity identity;
  private final Clerk clerk;
  private final QuestionInputs inputs = new QuestionInputs();

  /**
   * Resolves the inputs, by their names in the expression. It sends nothing but a look at the data
   * sets.
   */
  public DatasetRun(AskFlags flags, Choices choices, Map<String, Inputs.Request> requests) {
    this.flags = flags;
    this.choices = choices;
    this.identity = flags.identity();
    this.clerk = new Clerk(identity, flags.limit(), new ShownEvents(display));
    try {
      inputs.resolve(clerk, requests, choices);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public List<Header> headers() {
    return inputs.headers();
  }

  /** Asks a task, hands the outcome to the writer, and sums up on standard error. */
  public void ask(Task task, BiConsumer<JobSpec, Outcome> writer) {
    Question question =
        new Question(inputs.taken(), task, choices.tables.checksKeys(), choices.minCount);
    Asker asker = new Asker(clerk, question, inputs.own());
    Query planned = asker.plan();
    Protocol protocol = planned.lowered().protocol();
    choices.plan.requireStored(protocol.plan().code());
    warn(protocol);
    if (flags.explain) {
      List<String> awaited = new Requests(clerk).awaited(planned);
      new OutputFlags()
          .write(new QueryExplanation(planned, identity.cluster()).beforeAsking(awaited));
      return;
    }
    long asked = System.nanoTime();
    Asker.Answer answer;
    try (display) {
      answer = asker.ask(flags.waits);
    }
    long answered = System.nanoTime();
    protocol = answer.query().lowered().protocol();
    Outcome outcome = answer.collected().outcome();
    writer.accept(protocol.job(), outcome);
    long written = System.nanoTime();
    if (choices.report != null) {
      new Report(protocol)
          .seconds("read", (asked - start) / 1e9)
          .seconds("compute", (answered - asked) / 1e9)
          .seconds("write", (written - answered) / 1e9)
          .seconds("total", (written - start) / 1e9)
          .bytes(
              uploadBytes(answer.query(), identity),
              protocol.exchangedBytes(outcome),
              answer.collected().bytes())
          .datasets(answer.query().datasets())
          .write(choices.report, outcome);
    }
    System.err.println(
        Report.summary(protocol, outcome)
            + (question.checksKeys() ? ", keys agree" : "")
            + ", "
            + BigDecimal.valueOf((written - start) / 10_000_000, 2)
            + " s"
            + answer.query().turnouts().stream()
                .map(line -> "; " + line)
                .collect(Collectors.joining())
            + raisedMinimum(answer.query())
            + inputs.remarks());
  }

  private void warn(Protocol protocol) {
    Report.warn(protocol);
    if (choices.minCount.isPresent() && protocol.job().task() instanceof Task.Compute) {
      Cautions.ofStatedMinimum(protocol.job()).forEach(Report::warn);
    }
    if (headers().stream().anyMatch(one -> Cautions.fillsAJoin(one.roles().rules()))) {
      Report.warn(Cautions.ZEROS_IN_A_JOIN);
    }
  }

  /** Those of the asker's own tables. */
  static long uploadBytes(Query query, Identity identity) {
    return query.datasets().stream()
        .filter(dataset -> Publication.isOwnTable(dataset.name()))
        .mapToLong(
            table -> Contract.of(table.latest().job(), identity.cluster()).protocol().uploadBytes())
        .sum();
  }

  private String raisedMinimum(Query query) {
    Question question = query.file().question();
    Minimums minimums = query.lowered().minimums();
    int asked = choices.minCount.orElse(Options.defaults().minCount());
    if (question.task() instanceof Task.Stats && minimums.rows() > asked) {
      return "; the minimum count was %s rows, not %s, since the owners' policies %s"
          .formatted(
              minimums.rows(),
              asked,
              minimums.rows() > minimums.keys()
                  ? "count people, and a person may have several rows"
                  : "ask for that");
    }
    return question.joins() && minimums.keys() > asked
        ? "; the minimum count was %s keys, not %s, since the owners' policies ask for that"
            .formatted(minimums.keys(), asked)
        : "";
  }

  @Override
  public void close() {
    display.close();
    clerk.close();
    inputs.close();
  }
}
