package org.agecmpc.cli.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.cli.input.Inputs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc multiply}: AᵀB of two files. */
@Command(
    name = "multiply",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {"Compute A'*B of two tables on secret shares, exactly.", LocalRun.NOTICE})
public final class MultiplyCommand implements Runnable {
  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "A table, - for standard input, or @NAME for a data set.")
  String a;

  @Parameters(index = "1", paramLabel = "B", description = "A table with as many rows as A.")
  String b;

  @Option(
      names = "--columns-a",
      paramLabel = "LIST",
      split = ",",
      description = "The columns of A to use: names, numbers from 1, or ranges such as 1-6.")
  List<String> columnsA = new ArrayList<>();

  @Option(
      names = "--columns-b",
      paramLabel = "LIST",
      split = ",",
      description = "The columns of B to use.")
  List<String> columnsB = new ArrayList<>();

  @Mixin LocalRun local;

  @Override
  public void run() {
    boolean asks = local.asksCluster(List.of(a, b));
    Map<String, Inputs.Request> requests =
        local.tables.requests(new TreeMap<>(Map.of("A", a, "B", b)));
    requests.computeIfPresent("A", (name, all) -> all.withColumns(columnsA, "--columns-a"));
    requests.computeIfPresent("B", (name, all) -> all.withColumns(columnsB, "--columns-b"));
    if (asks) {
      local.ask("A'*B", requests, Map.of());
      return;
    }
    try (Inputs inputs = local.read(requests)) {
      inputs.requireSameRows("A'*B needs the same number; check the files, or pass --header");

      local.run("A'*B", inputs, Map.of());
    }
  }
}
