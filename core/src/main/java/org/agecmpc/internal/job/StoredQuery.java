package org.agecmpc.internal.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.agecmpc.Options;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.dataset.KeptTables;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.query.Cost;

/**
 * A question on data sets as they stand. The analyst, the owners and each worker derive the same.
 */
public sealed interface StoredQuery permits ViewQuery, TableQuery {
  /**
   * Lowers a question, or says why it cannot be answered.
   *
   * @param options the z and the spares of the data sets
   */
  static StoredQuery of(Question question, List<StoredInput> inputs, Options options) {
    for (int at = 0; at < inputs.size(); at++) {
      Optional<StoredModel> model = inputs.get(at).model();
      if (model.isPresent()
          && !(question.task() instanceof Task.Compute && question.inputs().get(at).isWhole())) {
        throw model.get().misuse();
      }
    }
    return question.task() instanceof Task.OnTables task
        ? new TableQuery(task, question, inputs, options)
        : new ViewQuery(question, inputs, options);
  }

  /** What the master runs, with the tree and its leakage. Its cost is that with a kept join. */
  Protocol protocol();

  Minimums minimums();

  /** What the analyst should be told of the question, whatever the data. */
  default List<String> warnings() {
    return List.of();
  }

  /** The most that the first question on these data sets and keys pays for their join. */
  Optional<Cost> costOfJoin();

  /** The heap that a worker takes if it may use so much. */
  long workerMemory(long room);

  /** A worker's side of one round. */
  void work(
      Context context,
      List<HeldDataset> datasets,
      KeptTables kept,
      Path scratch,
      long room,
      Transcript transcript);
}
