package org.agecmpc.cli.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.cli.text.TextTable;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Privacy;
import org.jspecify.annotations.Nullable;

/** Codes as text for a terminal. It is ASCII, so that any locale shows it. */
final class PlanText {

  private PlanText() {}

  /** Returns the workers of each code, with the choice of auto and the costs where given. */
  static String comparison(
      Comparison all, @Nullable Code auto, Options options, @Nullable PlanSize size) {
    List<Code> codes = new ArrayList<>(all.codes());
    // Where age is bgw, one row stands for both.
    codes.removeIf(code -> auto != null && !code.name().equals(code.scheme()));
    List<String> names = new ArrayList<>(codes.stream().map(Code::name).toList());
    if (auto != null) {
      codes.add(auto);
      names.add("auto (" + auto.name() + ")");
    }
    Optional<Code> between = size == null ? Optional.empty() : size.ofJobFile(options);
    between.ifPresent(
        code -> {
          codes.add(code);
          names.add("job file (" + code.name() + ")");
        });
    TextTable table = new TextTable();
    table.add("scheme", "s", "t", "z", "gap", "workers", "published", "proof", "exchange");
    StringBuilder notes = new StringBuilder();
    for (int n = 0; n < codes.size(); n++) {
      Code code = codes.get(n);
      DegreeTable shape = code.table();
      table.add(
          names.get(n),
          shape.s(),
          shape.t(),
          shape.z(),
          code.name().equals(code.scheme()) ? orDash(code.gap()) : "-",
          code.spares() == 0 ? code.workers() : shape.workers() + "+" + code.spares(),
          orDash(code.published()),
          code.privacy(),
          code.exchange());
      if (!code.remark().isEmpty()) {
        notes.append(names.get(n) + " at s = " + shape.s() + ": " + code.remark() + ".\n");
      }
    }
    all.omissions().forEach(omission -> notes.append("Left out " + omission + ".\n"));
    if (codes.stream().anyMatch(code -> code.privacy() == Privacy.UNPROVEN)) {
      notes.append("An unproven table may leak, and runs only with --allow-unproven.\n");
    }
    if (between.isPresent()) {
      notes.append(
          "auto leaves a worker the least to hold. A job file moves the fewest bytes, unless\nthe workers' heaps ask for a larger t.\n");
    }
    return table.render(2)
        + (notes.isEmpty() ? "" : "\n" + notes)
        + (size == null ? "" : "\n" + CostTables.of(codes, names, options, size));
  }

  static String points(Code code, List<Points> fields) {
    StringBuilder text = new StringBuilder();
    for (Points points : fields) {
      text.append("Points of " + code.name() + " in " + points.field() + ", from worker 1 on:\n");
      text.append(
          IntStream.range(0, points.size())
              .mapToObj(worker -> String.valueOf(points.field().unsigned(points.point(worker))))
              .collect(Collectors.joining(",", "", "\n")));
    }
    return text.toString();
  }

  private static String orDash(OptionalInt value) {
    return value.isPresent() ? String.valueOf(value.getAsInt()) : "-";
  }
}
