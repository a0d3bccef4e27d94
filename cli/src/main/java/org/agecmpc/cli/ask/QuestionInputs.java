package org.agecmpc.cli.ask;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.input.Header;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.client.OwnTable;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.table.plain.ReadRules;

/** All inputs of one question: its data sets, and the asker's own tables. */
final class QuestionInputs implements AutoCloseable {
  private final List<Header> headers = new ArrayList<>();
  private final List<DatasetInput> taken = new ArrayList<>();
  private final Map<String, OwnTable> own = new LinkedHashMap<>();
  private final Set<String> remarks = new LinkedHashSet<>();

  /** Looks up the data sets before it reads a file, so that a long read is never in vain. */
  void resolve(Clerk clerk, Map<String, Inputs.Request> requests, DatasetRun.Choices choices) {
    Map<String, String> names = new LinkedHashMap<>();
    requests.forEach(
        (name, request) -> {
          if (AskFlags.isDataset(request.file())) {
            names.put(name, DatasetFile.checkName(request.file().substring(1)));
          }
        });
    if (requests.values().stream().filter(request -> request.file().equals("-")).count() > 1) {
      throw new BadInputException("standard input can be read only once; save it to a file first");
    }
    Ledgers ledgers = clerk.read(Set.copyOf(names.values()), false);
    Map<String, PublishedInput> published = new LinkedHashMap<>();
    names.forEach(
        (name, dataset) ->
            published.put(
                name,
                new PublishedInput(
                    name,
                    Objects.requireNonNull(requests.get(name)),
                    clerk.require(ledgers, dataset).latest().file())));
    Set<String> notes = new LinkedHashSet<>();
    published
        .values()
        .forEach(input -> notes.addAll(input.check(choices, published.size() < requests.size())));
    Optional<ReadRules.Keys> comparison =
        choices.tables().comparesKeys()
            ? Optional.empty()
            : published.values().iterator().next().key().map(DatasetKey::comparison);
    requests.forEach(
        (name, request) -> {
          PublishedInput input = published.get(name);
          if (input != null) {
            headers.add(input.header());
            taken.add(input.taken());
          } else {
            add(OwnInput.read(name, request, comparison, choices));
          }
        });
    requireCategories(List.copyOf(requests.values()));
    requireNamedColumns();
    notes.forEach(note -> System.err.println("cmpc: " + note));
    headers.forEach(ReadWarnings::ofZeros);
  }

  private void add(OwnInput input) {
    DatasetRows rows = input.rows();
    own.put(input.taken().dataset(), new OwnTable(rows.schema(), rows, rows.fingerprint()));
    headers.add(input.header());
    taken.add(input.taken());
    remarks.add(rows.remarks());
  }

  /** A list for all inputs names columns of any of them, but a misspelled one is nobody's. */
  private void requireCategories(List<Inputs.Request> requests) {
    for (Header header : headers) {
      for (String absent : header.roles().absentCategories()) {
        if (IntStream.range(0, headers.size())
            .filter(at -> requests.get(at).options().categories().contains(absent))
            .allMatch(at -> headers.get(at).roles().absentCategories().contains(absent))) {
          throw unknown(absent, "to take levels from", "--categories or --by");
        }
      }
    }
  }

  private BadInputException unknown(String column, String purpose, String flags) {
    List<String> known =
        headers.stream()
            .flatMap(
                one ->
                    Stream.concat(one.columnNames().stream(), one.roles().unusedNames().stream()))
            .distinct()
            .toList();
    return new BadInputException(
        "there is no column \"%s\" %s; check its spelling in %s. The columns are %s"
            .formatted(column, purpose, flags, ReadErrors.list(known)));
  }

  private void requireNamedColumns() {
    for (Header header : headers) {
      for (String column : header.roles().rules().namedColumns()) {
        if (headers.stream().noneMatch(other -> other.roles().named().containsKey(column))) {
          throw unknown(column, "to read otherwise", "--na-in or --levels-as");
        }
      }
    }
  }

  List<Header> headers() {
    return headers;
  }

  List<DatasetInput> taken() {
    return taken;
  }

  /** The asker's tables, by what {@link #taken} has in place of a data set's name. */
  Map<String, OwnTable> own() {
    return own;
  }

  /** What the readers decided, as the end of the summary line. */
  String remarks() {
    return remarks.stream()
        .filter(one -> !one.isEmpty())
        .map(one -> "; " + one)
        .collect(Collectors.joining());
  }

  @Override
  public void close() {
    own.values().forEach(table -> table.rows().close());
  }
}
