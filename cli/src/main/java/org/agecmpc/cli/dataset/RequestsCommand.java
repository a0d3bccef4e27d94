package org.agecmpc.cli.dataset;

import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.agecmpc.cli.explain.QueryExplanation;
import org.agecmpc.cli.explain.QueryLine;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Role;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cmpc requests}. */
@Command(
    name = "requests",
    sortOptions = false,
    description = {
      "Explain the queries that await your approval, or as an analyst your own that have not run.",
      "You derive each explanation yourself, from the text that its id stands for, and need no data."
    })
public final class RequestsCommand implements Runnable {
  @Option(names = "--json", description = "Print them as JSON.")
  boolean json;

  @Mixin ClerkFlags flags;

  @Override
  public void run() {
    Identity identity = flags.party.identity();
    List<Requests.Open> requests;
    try (Clerk clerk = flags.open(identity)) {
      requests = new Requests(clerk).open();
    }
    Membership cluster = identity.cluster();
    boolean owner = identity.self().role() == Role.SOURCE;
    if (json) {
      new OutputFlags()
          .write(Json.write(requests.stream().map(open -> json(open, cluster)).toList()));
    } else if (requests.isEmpty()) {
      System.err.println(owner ? "no request awaits your approval" : "no request is open");
    } else {
      new OutputFlags()
          .write(
              requests.stream()
                  .map(
                      open ->
                          new QueryExplanation(open.query(), cluster)
                              .asRequest(open.time(), open.awaited()))
                  .collect(Collectors.joining("\n\n")));
      if (owner) {
        System.err.println("decide with cmpc approve ID... or cmpc deny ID...");
      }
    }
  }

  private static Map<String, Object> json(Requests.Open open, Membership cluster) {
    QueryExplanation explanation = new QueryExplanation(open.query(), cluster);
    QueryFile query = open.query().file();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", open.query().id());
    json.put("analyst", query.analyst());
    json.put("query", QueryLine.of(query.question()));
    json.put("time", open.time().truncatedTo(ChronoUnit.SECONDS));
    json.put(
        "datasets",
        query.datasets().stream().filter(name -> !Publication.isOwnTable(name)).toList());
    json.put("awaited", open.awaited());
    json.put("warnings", explanation.warnings());
    json.put("explanation", explanation.asRequest(open.time(), open.awaited()));
    return json;
  }
}
