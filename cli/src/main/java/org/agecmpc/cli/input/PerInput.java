package org.agecmpc.cli.input;

import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/** Shares out a flag whose value is for all inputs or, as INPUT=VALUE, for one. */
public final class PerInput {
  private PerInput() {}

  /** The value for each input that has one, given the inputs' files by their names. */
  static Map<String, String> values(String flag, List<String> given, Map<String, String> files) {
    Map<String, String> values = new HashMap<>();
    String forAll = null;
    for (String value : given) {
      if (assign(value, given, files, values)) {
        continue;
      }
      String prefix = value.substring(0, Math.max(0, value.indexOf('=')));
      if (new File(prefix).isFile()) {
        throw new BadInputException(flag + ": " + prefix + " is not an input of this command");
      }
      if (forAll != null && !forAll.equals(value)) {
        throw new BadInputException(
            flag + " is given twice for all inputs; join the lists, or write INPUT=LIST");
      }
      forAll = value;
    }
    if (forAll != null) {
      for (String name : files.keySet()) {
        values.putIfAbsent(name, forAll);
      }
    }
    return values;
  }

  /** Paths and column names may both hold a =, so each one is tried. */
  private static boolean assign(
      String value, List<String> given, Map<String, String> files, Map<String, String> into) {
    for (int at = value.indexOf('='); at > 0; at = value.indexOf('=', at + 1)) {
      String input = value.substring(0, at);
      for (String name : named(input, files)) {
        // Of inputs from one file, one may be picked out by its name.
        if (name.equals(input) || given.stream().noneMatch(own -> own.startsWith(name + "="))) {
          into.put(name, value.substring(at + 1));
        }
      }
      if (!named(input, files).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** The inputs that have this name or come from this file. */
  static List<String> named(String input, Map<String, String> files) {
    if (files.containsKey(input)) {
      return List.of(input);
    }
    boolean spelledAlike = files.containsValue(input);
    return files.entrySet().stream()
        .filter(
            file ->
                spelledAlike
                    ? file.getValue().equals(input)
                    : ReadFlags.isFile(input, file.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A list's pieces. The reader puts a name with commas together again. */
  public static List<String> items(@Nullable String list) {
    return list == null || list.isEmpty() ? List.of() : List.of(list.split(",", -1));
  }
}
