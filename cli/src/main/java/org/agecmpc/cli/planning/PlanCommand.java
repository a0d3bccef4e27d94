package org.agecmpc.cli.planning;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.cli.chart.ChartFile;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Proportions;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cmpc plan}: compares the schemes without running them. */
@Command(
    name = "plan",
    sortOptions = false,
    description = "Compare the schemes: their workers, proofs and costs.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  cmpc plan -s 4 -t 9 -z 42 --size 36000",
      "  cmpc plan --workers 9 -z 1 --size 1000000x8x8",
      "  cmpc plan --scheme age --table",
      "  cmpc plan --sweep 36 -z 42 --size 36000 --chart sweep.svg"
    })
public final class PlanCommand implements Callable<Integer> {

  @Mixin PlanFlags plan;

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      description = "Show the costs for inputs of M x M, or of ROWSxCOLUMNSxCOLUMNS.")
  @Nullable String sizeText;

  @Option(names = "--table", description = "Draw the degree table.")
  boolean table;

  @Option(names = "--points", description = "Show the primes and each worker's proved point.")
  boolean points;

  @Option(
      names = "--sweep",
      paramLabel = "ST",
      description = "Compare every S and T with S*T = ST.")
  @Nullable Integer sweep;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw the sweep's four charts in an .svg or .png file.")
  @Nullable Path chart;

  @Option(names = "--json", description = "Print a JSON list, with one object for each code.")
  boolean json;

  private @Nullable PlanSize size;

  @Override
  public Integer call() {
    Options options = plan.options();
    size = sizeText == null ? null : PlanSize.parse(sizeText);
    if (chart != null && (sweep == null || size == null || size.side().isEmpty())) {
      throw new BadInputException(
          "--chart draws the costs of a sweep for square inputs; add --sweep ST and --size M");
    }
    if (sweep == null) {
      compare(options);
    } else {
      sweep(options, sweep);
    }
    if (options.z() == 0) {
      System.err.println("cmpc: warning: with z = 0 nothing is private");
    }
    return 0;
  }

  private void compare(Options options) {
    boolean single = plan.scheme != null || plan.gap != null;
    Proportions job = size == null ? Proportions.SQUARE : size.proportions();
    Code chosen = Planner.forDisplay(options, job);
    chosen = size == null ? chosen : size.withExchange(chosen, options);
    Comparison all =
        single
            ? new Comparison(List.of(chosen), List.of())
            : Comparison.of(options, Schemes.names(), job);
    if (json) {
      print(all, single ? options : null);
      return;
    }
    StringBuilder text =
        new StringBuilder(PlanText.comparison(all, single ? null : chosen, options, size));
    if (table) {
      text.append('\n').append(DegreeGrid.draw(chosen));
    }
    if (points) {
      text.append('\n').append(PlanText.points(chosen, fields(chosen)));
    }
    System.out.print(text);
  }

  private void sweep(Options options, int blocks) {
    if (plan.s != null || plan.t != null || plan.maxWorkers != null || table || (points && !json)) {
      throw new BadInputException(
          "--sweep tries every s and t; leave out -s, -t, --workers and --table, and give --points"
              + " only with --json");
    }
    if (chart != null) {
      ChartFile.check(chart);
    }
    List<String> schemes =
        plan.scheme != null || plan.gap != null ? List.of(options.scheme()) : Schemes.names();
    Comparison all = Comparison.sweep(options, schemes, blocks);
    if (chart != null && size != null) {
      SweepChart.write(
          chart, all.codes(), size.side().orElseThrow(), schemes.equals(List.of("auto")));
    }
    if (json) {
      print(all, schemes.size() == 1 ? options : null);
    } else {
      System.out.print(PlanText.comparison(all, null, options, size));
    }
  }

  /** Prints the JSON. In a list of all schemes, each keeps its own name. */
  private void print(Comparison all, @Nullable Options single) {
    List<Map<String, Object>> objects = new ArrayList<>();
    for (Code code : all.codes()) {
      Map<String, Object> object =
          PlanJson.describe(
              code,
              single == null ? code.scheme() : code.nameFor(single),
              points ? fields(code) : List.of());
      if (size != null) {
        object.putAll(PlanJson.costs(code, size));
      }
      objects.add(object);
    }
    all.omissions().forEach(omission -> System.err.println("cmpc: left out " + omission));
    System.out.print(Json.write(objects));
  }

  /** Returns the first field, or with a size, those of a product of 16-bit inputs. */
  private List<Points> fields(Code code) {
    return size == null ? code.points(BigInteger.ONE) : size.plan(code).points();
  }
}
