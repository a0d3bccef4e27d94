package org.agecmpc.internal.net.client;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.sql.files.OwnTables;
import org.agecmpc.internal.sql.files.TableOpener;

/** A task on the data sets that its SQL names, and on any tables that the analyst brings. */
public record TableQuestion(Asker asker, OwnTables own) implements AutoCloseable {

  /**
   * Looks up the data sets, and then reads the analyst's tables.
   *
   * @param openers those tables, by their names in lower case
   */
  public static TableQuestion of(
      Clerk clerk,
      Task.OnTables task,
      Map<String, TableOpener> openers,
      OptionalInt decimals,
      OptionalInt minCount) {
    List<String> names =
        task.source().tables().stream()
            .filter(name -> !openers.containsKey(name))
            .map(DatasetFile::checkName)
            .toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          "every table of the query is your own, and none is a data set; ask it without a cluster");
    }
    Question question = Question.of(task, openers.keySet(), minCount);
    Ledgers ledgers = clerk.read(names, false);
    Map<String, DatasetSchema> published = new LinkedHashMap<>();
    names.forEach(name -> published.put(name, clerk.require(ledgers, name).schema()));
    OwnTables own = OwnTables.read(task.source(), task.needs(), openers, published, decimals);
    Map<String, OwnTable> brought = new HashMap<>();
    own.tables()
        .forEach(
            (name, rows) ->
                brought.put("~" + name, new OwnTable(rows.schema(), rows, rows.fingerprint())));
    return new TableQuestion(new Asker(clerk, question, brought), own);
  }

  /** Says so if the owners' minimum count is above the analyst's. */
  public Optional<String> raisedMinimum(Query query) {
    int asked = asker.question().minCount().orElse(Options.defaults().minCount());
    return Optional.of(query.lowered().minimums().keys())
        .filter(people -> people > asked)
        .map(
            people ->
                "the owners' policies make the minimum count %s people, not %s"
                    .formatted(people, asked));
  }

  @Override
  public void close() {
    own.close();
  }
}
