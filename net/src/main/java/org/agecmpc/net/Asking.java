package org.agecmpc.net;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.message.JavaWording;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.OwnTable;
import org.agecmpc.internal.net.client.WarningLog;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/** Turns the arguments of a query in Java into a question, and asks it. */
record Asking(Clerk clerk, WarningLog log, Task task, Options options) {

  /** The settings as a caller of {@link Datasets} writes them. */
  static final Wording WORDING =
      new Wording() {
        private final Wording ofOptions = new JavaWording();

        @Override
        public Optional<String> spell(Setting setting, @Nullable String value) {
          return switch (setting) {
            case JOIN -> Optional.of("Input.withKey");
            case COLUMNS -> Optional.of("Input.withColumns");
            default -> ofOptions.spell(setting, value);
          };
        }

        @Override
        public String verb(Setting setting) {
          return ofOptions.verb(setting);
        }
      };

  Outcome ask(Map<String, Input> inputs, boolean waits, Consumer<DatasetInfo> listener) {
    requireUsable(inputs);
    Map<String, OwnTable> own = new HashMap<>();
    try {
      List<DatasetInput> chosen = new ArrayList<>();
      inputs.forEach(
          (name, input) -> {
            String dataset = input.own == null ? input.name : "~" + name;
            if (input.own != null) {
              own.put(dataset, read(name, input.own, input.key));
            }
            chosen.add(choose(name, dataset, input));
          });
      OptionalInt minCount = statedMinimum(options);
      Asker.Answer answer =
          new Asker(clerk, new Question(chosen, task, options.checksKeys(), minCount), own)
              .ask(waits);
      Cautions.ofQuery(answer.query().lowered().protocol().job()).stream()
          .map(WORDING::apply)
          .forEach(log::note);
      answer.query().turnouts().forEach(log::note);
      answer.query().published().stream().map(one -> DatasetInfo.of(one, clerk)).forEach(listener);
      int minimum = answer.query().lowered().minimums().rows();
      if (task instanceof Task.Stats && minimum > options.minCount()) {
        log.note("the policies make the minimum count " + minimum + " rows");
      }
      return answer.collected().outcome();
    } finally {
      own.values().forEach(table -> table.rows().close());
    }
  }

  /** The default cannot be told from a choice of it, so it gives way to a policy's higher one. */
  static OptionalInt statedMinimum(Options options) {
    return options.minCount() == Options.defaults().minCount()
        ? OptionalInt.empty()
        : OptionalInt.of(options.minCount());
  }

  /** An option that would change the result is never passed over. */
  private void requireUsable(Map<String, Input> inputs) {
    if ((options.joins() || options.checksKeys())
        && inputs.values().stream().anyMatch(input -> input.key.isEmpty())) {
      throw new BadInputException("name the key of every input, with Input.withKey");
    }
    if (options.repeatingInput().filter(name -> !inputs.containsKey(name)).isPresent()) {
      throw new BadInputException(
          "the repeating input must be one of " + String.join(", ", inputs.keySet()));
    }
    boolean roundsOwnTable =
        task instanceof Task.Compute
            && inputs.values().stream().anyMatch(input -> input.own != null);
    if (options.modulus().isPresent()
        || (options.decimals().isPresent() && !roundsOwnTable)
        || options.verifies()
        || !options.levelsAs().isEmpty()
        || options.joinsExactly()
        || options.joinsNumerically()) {
      throw new BadInputException(
          "a query on data sets takes no modulus, decimals or verification, and no rules for levels or keys; their files have settled those");
    }
  }

  private DatasetInput choose(String name, String dataset, Input input) {
    Map<String, List<String>> missingIn = new TreeMap<>();
    options
        .missingIn()
        .forEach((column, levels) -> missingIn.put(column, levels.stream().sorted().toList()));
    return new DatasetInput(
        name,
        dataset,
        input.columns,
        options.categories(),
        input.key,
        options.repeatingInput().equals(Optional.of(name)),
        options.dropsMissing() ? ReadRules.Missing.DROP : ReadRules.Missing.ERROR,
        missingIn);
  }

  private OwnTable read(String name, Matrix table, List<String> key) {
    List<String> groups = task instanceof Task.Stats stats ? stats.analysis().by() : List.of();
    List<String> categories =
        Stream.concat(options.categories().stream(), groups.stream())
            .filter(category -> table.columnNames().stream().anyMatch(category::equalsIgnoreCase))
            .distinct()
            .toList();
    DatasetRows rows =
        Schemas.read(
            table,
            name,
            clerk.self().name(),
            key,
            categories,
            options.decimals(),
            task instanceof Task.Compute);
    rows.warnings().stream().map(WORDING::apply).forEach(log::note);
    return new OwnTable(rows.schema(), rows, rows.fingerprint());
  }
}
