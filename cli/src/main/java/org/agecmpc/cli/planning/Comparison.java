package org.agecmpc.cli.planning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Proportions;

/**
 * Codes to show side by side.
 *
 * @param omissions why each scheme that is missing could not be planned
 */
record Comparison(List<Code> codes, List<String> omissions) {
  /** Plans each scheme as published. */
  static Comparison of(Options options, List<String> schemes, Proportions job) {
    Comparison comparison = new Comparison(new ArrayList<>(), new ArrayList<>());
    comparison.add(options, schemes, job, "");
    return comparison;
  }

  /** Plans each scheme for every s and t with this product. */
  static Comparison sweep(Options options, List<String> schemes, int blocks) {
    if (blocks < 1 || blocks > Planner.MAX_SIZE) {
      throw new BadInputException(
          "--sweep is " + blocks + ", but must be from 1 to " + Planner.MAX_SIZE);
    }
    List<String> splitting = schemes.stream().filter(name -> !name.equals("bgw")).toList();
    if (splitting.isEmpty()) {
      throw new BadInputException("bgw does not split its inputs; leave out --sweep or --scheme");
    }
    Comparison comparison = new Comparison(new ArrayList<>(), new ArrayList<>());
    for (int s = 1; s <= blocks; s++) {
      if (blocks % s == 0) {
        comparison.add(
            options.withS(s).withT(blocks / s), splitting, Proportions.SQUARE, " at s = " + s);
      }
    }
    if (comparison.codes.isEmpty()) {
      throw new BadInputException(comparison.omissions.get(comparison.omissions.size() - 1));
    }
    return comparison;
  }

  private void add(Options options, List<String> schemes, Proportions job, String where) {
    Map<String, List<String>> failures = new LinkedHashMap<>();
    for (String scheme : schemes) {
      try {
        codes.add(Planner.forDisplay(options.withScheme(scheme), job));
      } catch (BadInputException failure) {
        failures.computeIfAbsent(failure.getMessage(), unused -> new ArrayList<>()).add(scheme);
      }
    }
    failures.forEach((why, names) -> omissions.add(String.join(", ", names) + where + ": " + why));
  }
}
