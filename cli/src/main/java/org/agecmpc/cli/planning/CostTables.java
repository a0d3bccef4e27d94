package org.agecmpc.cli.planning;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import org.agecmpc.Options;
import org.agecmpc.cli.explain.ByteCount;
import org.agecmpc.cli.text.TextTable;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.PaperCosts;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.scheme.Bgw;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;

/** The tables that {@code --size} adds. */
final class CostTables {

  private CostTables() {}

  static String of(List<Code> codes, List<String> names, Options options, PlanSize size) {
    String paper =
        size.side().isEmpty()
            ? ""
            : "The paper's costs for "
                + size
                + " inputs, in scalars:\n"
                + paper(codes, names, size.side().getAsInt())
                + "\n";
    return paper
        + "What cmpc sends and holds for "
        + size
        + " 16-bit integers:\n"
        + engine(codes, names, options, size);
  }

  private static String paper(List<Code> codes, List<String> names, int side) {
    TextTable table = new TextTable();
    table.add("scheme", "s", "t", "computation/worker", "storage/worker", "communication");
    for (int n = 0; n < codes.size(); n++) {
      DegreeTable shape = codes.get(n).table();
      PaperCosts costs = PaperCosts.ofSquare(codes.get(n), side);
      table.add(
          names.get(n),
          shape.s(),
          shape.t(),
          count(costs.computation()),
          count(costs.storage()),
          count(costs.communication()));
    }
    return table.render(2);
  }

  private static String engine(
      List<Code> codes, List<String> names, Options options, PlanSize size) {
    TextTable table = new TextTable();
    table.add(
        "scheme",
        "s",
        "t",
        "primes",
        "to workers",
        "among workers",
        "to master",
        "memory/worker",
        "disk/worker");
    for (int n = 0; n < codes.size(); n++) {
      table.add(row(names.get(n), size.plan(codes.get(n))));
    }
    boolean shown = names.contains(Bgw.NAME);
    if (!shown) {
      Options plain =
          Options.defaults().withScheme(Bgw.NAME).withZ(options.z()).withSpares(options.spares());
      table.add(row(Bgw.NAME, size.plan(Planner.choose(plain))));
    }
    return table.render(2)
        + "bgw is plain Shamir sharing. Memory is for a worker's products; buffers come on top.\n";
  }

  private static Object[] row(String name, Plan plan) {
    Footprint footprint = Footprint.of(plan);
    return new Object[] {
      name,
      plan.code().table().s(),
      plan.code().table().t(),
      footprint.primes(),
      ByteCount.of(footprint.sourceToWorker()),
      ByteCount.of(footprint.workerToWorker()),
      ByteCount.of(footprint.workerToMaster()),
      ByteCount.of(footprint.workerMemory()),
      ByteCount.of(Footprint.workerDisk(plan))
    };
  }

  private static String count(BigInteger count) {
    return count.bitLength() <= 20
        ? count.toString()
        : String.format(Locale.ROOT, "%.3e", count.doubleValue());
  }
}
