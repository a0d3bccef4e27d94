package org.agecmpc.cli.planning;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.cli.explain.ByteCount;
import org.agecmpc.cli.text.TextTable;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.PaperCosts;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.jspecify.annotations.Nullable;

/** Codes as text for a terminal. It is ASCII, so that any locale shows it. */
final class PlanText {

  private PlanText() {}

  /** Returns the workers of each code, with the choice of auto and the costs where given. */
  static String comparison(Comparison all, @Nullable Code auto, @Nullable Integer size) {
    List<Code> codes = new ArrayList<>(all.codes());
    List<String> names = new ArrayList<>(codes.stream().map(Code::scheme).toList());
    if (auto != null) {
      codes.add(auto);
      names.add("auto (" + auto.scheme() + ")");
    }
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
          orDash(code.gap()),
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
    return table.render(2)
        + (notes.isEmpty() ? "" : "\n" + notes)
        + (size == null ? "" : "\n" + costs(codes, names, size));
  }

  private static String costs(List<Code> codes, List<String> names, int size) {
    TextTable paper = new TextTable();
    paper.add("scheme", "s", "t", "computation/worker", "storage/worker", "communication");
    TextTable engine = new TextTable();
    engine.add(
        "scheme", "s", "t", "primes", "to workers", "among workers", "to master", "memory/worker");
    for (int n = 0; n < codes.size(); n++) {
      DegreeTable shape = codes.get(n).table();
      PaperCosts costs = PaperCosts.ofSquare(codes.get(n), size);
      paper.add(
          names.get(n),
          shape.s(),
          shape.t(),
          count(costs.computation()),
          count(costs.storage()),
          count(costs.communication()));
      Footprint footprint = Footprint.ofSquare(codes.get(n), size);
      engine.add(
          names.get(n),
          shape.s(),
          shape.t(),
          footprint.primes(),
          ByteCount.of(footprint.sourceToWorker()),
          ByteCount.of(footprint.workerToWorker()),
          ByteCount.of(footprint.workerToMaster()),
          ByteCount.of(footprint.workerMemory()));
    }
    String inputs = size + " x " + size;
    return ("The paper's costs for " + inputs + " inputs, in scalars:\n" + paper.render(2))
        + ("\nWhat cmpc sends and holds for " + inputs + " 16-bit integers:\n" + engine.render(2));
  }

  static String points(Code code, List<Points> fields) {
    StringBuilder text = new StringBuilder();
    for (Points points : fields) {
      text.append("Points of " + code.scheme() + " in " + points.field() + ", from worker 1 on:\n");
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

  private static String count(BigInteger count) {
    return count.bitLength() <= 20
        ? count.toString()
        : String.format(Locale.ROOT, "%.3e", count.doubleValue());
  }
}
