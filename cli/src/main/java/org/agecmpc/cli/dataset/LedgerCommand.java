package org.agecmpc.cli.dataset;

import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.agecmpc.cli.explain.QueryLine;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.ledger.Balance;
import org.agecmpc.internal.net.ledger.Dataset;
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

  /** One query, as it is printed. */
  private record Entry(Request request, String outcome, String detail, BigDecimal epsilon) {
    Map<String, Object> json(Optional<Balance> balance) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("time", request.time().truncatedTo(ChronoUnit.SECONDS));
      json.put("analyst", request.query().analyst());
      json.put("query", QueryLine.of(request.query().question()));
      json.put("outcome", outcome);
      json.put("detail", detail);
      json.put("id", request.id());
      json.put("epsilon", epsilon);
      balance.ifPresent(now -> json.put("epsilonLeft", now.left()));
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
    Optional<Dataset> found;
    Optional<Balance> balance;
    try (Clerk clerk = flags.open()) {
      entries =
          new Requests(clerk)
              .lines(dataset).stream()
                  .map(
                      line ->
                          new Entry(line.request(), line.outcome(), line.detail(), line.epsilon()))
                  .toList();
      Ledgers ledgers = clerk.read(List.of(dataset), false);
      found = ledgers.dataset(dataset);
      balance = found.flatMap(ledgers::balance);
    }
    if (json) {
      new OutputFlags()
          .write(Json.write(entries.stream().map(entry -> entry.json(balance)).toList()));
    } else if (entries.isEmpty()) {
      System.err.println("the ledger of @" + dataset + " has no query that you may read");
    } else {
      new OutputFlags().write(entries.stream().map(Entry::text).collect(Collectors.joining()));
    }
    if (!json && balance.isPresent()) {
      new OutputFlags().write(balance.get().text(found.orElseThrow()) + "\n");
    }
  }
}
