package org.agecmpc.cli.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The choice of columns for commands with any number of inputs. */
public final class ColumnFlags {
  @Option(
      names = "--columns",
      paramLabel = "[INPUT=]LIST",
      description =
          "The columns to use, of all inputs or of the one with that name or file: names, numbers"
              + " from 1, or ranges such as 1-6.")
  List<String> choices = new ArrayList<>();

  /** Builds the requests for files, by their names in the expression. */
  public Map<String, Inputs.Request> requests(Map<String, String> files, TableFlags tables) {
    Map<String, String> lists = PerInput.values("--columns", choices, files);
    Map<String, Inputs.Request> requests = new LinkedHashMap<>();
    for (Map.Entry<String, Inputs.Request> input : tables.requests(files).entrySet()) {
      List<String> columns = PerInput.items(lists.get(input.getKey()));
      requests.put(input.getKey(), input.getValue().withColumns(columns, "--columns"));
    }
    return requests;
  }
}
