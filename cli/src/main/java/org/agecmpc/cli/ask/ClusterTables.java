package org.agecmpc.cli.ask;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.explain.QueryExplanation;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.party.ShownEvents;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.client.TableQuestion;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.sql.files.TableOpener;

/** The course of a task in SQL on a cluster: look up, read the asker's tables, explain or ask. */
public final class ClusterTables {
  private ClusterTables() {}

  /**
   * What a cluster answered.
   *
   * @param report is made on demand, since counting the workers' bytes rehearses the query
   */
  public record Asked(
      Protocol protocol, Outcome outcome, Supplier<Report> report, List<String> remarks) {}

  /** Returns nothing if it was only to explain. */
  public static Optional<Asked> ask(
      AskFlags flags,
      Task.OnTables task,
      Map<String, TableOpener> files,
      OptionalInt decimals,
      OptionalInt minCount,
      OptionalInt z) {
    Identity identity = flags.identity();
    try (ProgressDisplay display = new ProgressDisplay();
        Clerk clerk = new Clerk(identity, flags.limit(), new ShownEvents(display));
        TableQuestion question = TableQuestion.of(clerk, task, files, decimals, minCount)) {
      question.own().warnings().forEach(Report::warn);
      Query planned = question.asker().plan();
      int stored = planned.lowered().protocol().job().options().z();
      if (z.orElse(stored) != stored) {
        throw new BadInputException(
            "the owners published for z = %s, and a query cannot change that; leave out -z"
                .formatted(stored));
      }
      Report.warn(planned.lowered().protocol());
      planned.lowered().warnings().forEach(Report::warn);
      if (flags.explain) {
        new OutputFlags()
            .write(
                new QueryExplanation(planned, identity.cluster())
                    .beforeAsking(new Requests(clerk).awaited(planned)));
        return Optional.empty();
      }
      Asker.Answer answer = question.asker().ask(flags.waits);
      Query query = answer.query();
      Protocol protocol = query.lowered().protocol();
      Outcome outcome = answer.collected().outcome();
      Supplier<Report> report =
          () ->
              new Report(protocol)
                  .datasets(query.datasets())
                  .bytes(
                      DatasetRun.uploadBytes(query, identity),
                      protocol.exchangedBytes(outcome),
                      answer.collected().bytes());
      return Optional.of(
          new Asked(
              protocol,
              outcome,
              report,
              Stream.of(
                      question.raisedMinimum(query).stream(),
                      query.turnouts().stream(),
                      question.own().remarks().stream())
                  .flatMap(Function.identity())
                  .toList()));
    }
  }
}
