package org.agecmpc.cli.dataset;

import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.agecmpc.cli.explain.QueryLine;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.ledger.Request;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc ledger}. */
@Command(
    name = "ledger",
    sortOptions = false,
    description =
        "List every query of one of your data sets, with its outcome. An analyst sees its own.")
public final class LedgerCommand implements Runnable {
  @Parameters(paramLabel = "NAME", description = "The data set.")
  String name;

  @Option(names = "--json", description = "Print them as JSON.")
  boolean json;

  @Mixin ClerkFlags flags;

  /** What became of a query, as one word and the rest. */
  private record Entry(Request request, String outcome, String detail) {
    static Entry of(Request request, List<Requests.Open> open) {
      if (request.isAnswered()) {
        return new Entry(request, "answered", by("approved by ", request.deciders(true)));
      } else if (!request.deciders(false).isEmpty()) {
        return new Entry(request, "denied", by("by ", request.deciders(false)));
      } else if (!request.refusal().isEmpty()) {
        return new Entry(request, "refused", request.refusal());
      }
      return open.stream()
          .filter(one -> one.query().id().equals(request.id()))
          .findFirst()
          .map(
              one ->
                  one.awaited().isEmpty()
                      ? new Entry(request, "approved", "not yet asked again")
                      : new Entry(request, "pending", by("awaits ", one.awaited())))
          .orElseGet(() -> new Entry(request, "lapsed", "a data set has changed since"));
    }

    private static String by(String words, List<String> owners) {
      return owners.isEmpty() ? "" : words + String.join(", ", owners);
    }

    Map<String, Object> json() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("time", request.time().truncatedTo(ChronoUnit.SECONDS));
      json.put("analyst", request.query().analyst());
      json.put("query", QueryLine.of(request.query().question()));
      json.put("outcome", outcome);
      json.put("detail", detail);
      json.put("id", request.id());
      return json;
    }

    String text() {
      String head =
          "%s  %s  %s  %s%s"
              .formatted(
                  request.time().truncatedTo(ChronoUnit.SECONDS),
                  request.id(),
                  request.query().analyst(),
                  outcome,
                  detail.isEmpty() ? "" : " (" + detail + ")");
      return Visible.line(head) + "\n  " + QueryLine.of(request.query().question()) + "\n";
    }
  }

  @Override
  public void run() {
    String dataset = DatasetFile.checkName(name.replaceFirst("^@", ""));
    List<Entry> entries;
    try (Clerk clerk = flags.open()) {
      Requests requests = new Requests(clerk);
      List<Request> all = requests.ledger(dataset);
      List<Requests.Open> open =
          all.stream().anyMatch(Request::isOpen) ? requests.allOpen() : List.of();
      entries = all.stream().map(request -> Entry.of(request, open)).toList();
    }
    if (json) {
      new OutputFlags().write(Json.write(entries.stream().map(Entry::json).toList()));
    } else if (entries.isEmpty()) {
      System.err.println("the ledger of @" + dataset + " has no query that you may read");
    } else {
      new OutputFlags().write(entries.stream().map(Entry::text).collect(Collectors.joining()));
    }
  }
}
