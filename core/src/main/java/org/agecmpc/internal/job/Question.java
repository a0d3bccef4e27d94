package org.agecmpc.internal.job;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * What an analyst asks of some data sets.
 *
 * @param task the minimum count of its analysis is not read
 * @param checksKeys whether the inputs must have the very same keys, and are not just joined on
 *     them
 * @param minCount in rows, if the analyst states one
 */
public record Question(
    List<DatasetInput> inputs, Task task, boolean checksKeys, OptionalInt minCount) {

  /** The most inputs of a question. */
  public static final int MAX_INPUTS = 32;

  public Question {
    inputs = List.copyOf(inputs);
    if (inputs.isEmpty() || inputs.size() > MAX_INPUTS) {
      throw new BadInputException(
          "a query takes from 1 to " + MAX_INPUTS + " inputs, not " + inputs.size());
    }
    if (inputs.stream().map(DatasetInput::name).distinct().count() < inputs.size()) {
      throw new BadInputException("two inputs have the same name; rename one");
    }
    if (inputs.stream().map(input -> input.key().isEmpty()).distinct().count() > 1) {
      throw new BadInputException(
          "some inputs have a key to match on, and others none; name one for each");
    }
    // A table below itself would lift every group over the minimum.
    if ((task instanceof Task.Stats || !inputs.get(0).key().isEmpty())
        && inputs.stream().map(DatasetInput::dataset).distinct().count() < inputs.size()) {
      throw new BadInputException("statistics and joins take each data set once");
    }
    minCount.ifPresent(MinimumCount::require);
    if (task instanceof Task.OnTables onTables) {
      requireTables(onTables, inputs, checksKeys);
    }
  }

  /**
   * A task on the data sets that it names.
   *
   * @param own the names of the tables that the analyst brings in place of data sets
   */
  public static Question of(Task.OnTables task, Set<String> own, OptionalInt minCount) {
    return new Question(
        task.source().tables().stream()
            .map(name -> whole(name, own.contains(name) ? "~" + name : name))
            .toList(),
        task,
        false,
        minCount);
  }

  private static DatasetInput whole(String name, String dataset) {
    return new DatasetInput(
        name, dataset, List.of(), List.of(), List.of(), false, ReadRules.Missing.ERROR, Map.of());
  }

  /** Under a second name, a data set's people would count twice, and the text would mislead. */
  private static void requireTables(
      Task.OnTables task, List<DatasetInput> inputs, boolean checksKeys) {
    if (checksKeys
        || !inputs.stream().map(DatasetInput::name).toList().equals(task.source().tables())
        || !inputs.stream()
            .allMatch(
                input ->
                    input.equals(
                        whole(
                            input.name(),
                            DatasetSchema.isOwnTable(input.dataset())
                                ? input.dataset()
                                : input.name())))) {
      throw new BadInputException("the tables of SQL are the whole data sets that it names");
    }
  }

  /** Whether rows are matched on keys. */
  public boolean joins() {
    return !inputs.get(0).key().isEmpty();
  }
}
