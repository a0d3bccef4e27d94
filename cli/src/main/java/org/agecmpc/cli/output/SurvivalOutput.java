package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.cli.chart.SurvivalChart;
import org.agecmpc.cli.text.Json;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.cli.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Writes survival curves: as a table on a terminal, and otherwise as CSV, a workbook or JSON. */
public final class SurvivalOutput {

  private static final List<String> NUMBERS = List.of("time", "survival", "low", "high");

  private final OutputFlags output;
  private final ResultForm form;

  /** Refuses a file that cannot hold them. */
  public SurvivalOutput(OutputFlags output, boolean json) {
    this.output = output;
    this.form = ResultForm.of(output, json);
  }

  public void write(SurvivalCurves curves, Optional<String> by) {
    switch (form) {
      case PYTHON, JSON -> output.write(Json.write(json(curves)));
      case TEXT -> output.write(text(curves, by));
      case CELLS -> cells(curves, by);
    }
  }

  private static Map<String, @Nullable Object> json(SurvivalCurves curves) {
    List<Map<String, @Nullable Object>> points = new ArrayList<>();
    for (SurvivalCurves.Point point : curves.points()) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      object.put("group", point.group());
      object.put("time", point.time());
      object.put("survival", point.estimate().map(SurvivalCurves.Estimate::survival).orElse(null));
      object.put("low", point.estimate().map(SurvivalCurves.Estimate::low).orElse(null));
      object.put("high", point.estimate().map(SurvivalCurves.Estimate::high).orElse(null));
      points.add(object);
    }
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("curves", points);
    all.put("logRank", curves.logRank().map(SurvivalOutput::json).orElse(null));
    return all;
  }

  private static Map<String, Object> json(SurvivalCurves.LogRank test) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("chiSquared", test.chiSquared());
    object.put("degreesOfFreedom", test.degreesOfFreedom());
    object.put("p", test.p());
    return object;
  }

  private static List<String> numbers(
      SurvivalCurves.Point point, Function<Double, String> format, String hidden) {
    return Stream.concat(
            Stream.of(point.time().toPlainString()),
            point
                .estimate()
                .map(one -> Stream.of(one.survival(), one.low(), one.high()).map(format))
                .orElseGet(() -> Stream.of(hidden, hidden, hidden)))
        .toList();
  }

  private static String text(SurvivalCurves curves, Optional<String> by) {
    TextTable text = new TextTable(by.isPresent() ? 1 : 0);
    text.add(Stream.concat(by.stream().map(Legible::name), NUMBERS.stream()).toArray());
    for (SurvivalCurves.Point point : curves.points()) {
      text.add(
          Stream.concat(
                  point.group().values().stream().map(Legible::name),
                  numbers(point, value -> String.format(Locale.ROOT, "%.4f", value), "-").stream())
              .toArray());
    }
    return text.render(2) + curves.logRank().map(test -> "\n" + line(test) + "\n").orElse("");
  }

  public static void draw(Path file, SurvivalCurves curves, String time) {
    List<String> notes =
        new ArrayList<>(List.of("Straight lines join the chosen times that are shown."));
    curves.logRank().ifPresent(test -> notes.add(line(test)));
    new SurvivalChart(curves, time, notes).write(file);
  }

  private static String line(SurvivalCurves.LogRank test) {
    return "Log-rank test: chi-squared %s on %s degree%s of freedom, p %s"
        .formatted(
            Legible.number(test.chiSquared(), 4),
            test.degreesOfFreedom(),
            test.degreesOfFreedom() == 1 ? "" : "s",
            test.p() == 0 ? "< 1e-300" : "= " + Legible.number(test.p(), 3));
  }

  /** The test is no row of the table, so it goes to standard error. */
  private void cells(SurvivalCurves curves, Optional<String> by) {
    LabelledOutput cells = new LabelledOutput(output);
    cells.header(by.stream().toList(), NUMBERS);
    for (SurvivalCurves.Point point : curves.points()) {
      cells.row(
          List.copyOf(point.group().values()),
          numbers(point, value -> BigDecimal.valueOf(value).toPlainString(), ""));
    }
    cells.write();
    curves.logRank().ifPresent(test -> System.err.println(line(test)));
  }
}
