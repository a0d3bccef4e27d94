package org.agecmpc.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import picocli.CommandLine.Option;

/** The choice of columns for commands with any number of inputs. */
final class ColumnFlags {
  @Option(
      names = "--columns",
      paramLabel = "[INPUT=]LIST",
      description =
          "The columns to use, of all inputs or of the one with that name or file: names, numbers"
              + " from 1, or ranges such as 1-6.")
  List<String> choices = new ArrayList<>();

  /** Builds the requests for files, by their names in the expression. */
  Map<String, Inputs.Request> requests(Map<String, String> files, LocalRun local) {
    String forAll = "";
    Map<String, String> forOne = new HashMap<>();
    for (String choice : choices) {
      String input = choice.substring(0, Math.max(0, choice.indexOf('=')));
      if (files.containsKey(input) || files.containsValue(input)) {
        forOne.put(input, choice.substring(input.length() + 1));
      } else if (forAll.isEmpty()) {
        forAll = choice;
      } else {
        throw new BadInputException(
            "--columns is given twice for all inputs; join the lists, or write INPUT=LIST");
      }
    }
    Map<String, Inputs.Request> requests = new LinkedHashMap<>();
    for (Map.Entry<String, String> input : files.entrySet()) {
      String list =
          forOne.getOrDefault(input.getKey(), forOne.getOrDefault(input.getValue(), forAll));
      List<String> columns = list.isEmpty() ? List.of() : List.of(list.split(",", -1));
      requests.put(input.getKey(), local.request(input.getValue(), columns, "--columns"));
    }
    return requests;
  }
}
