package org.agecmpc.cli.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.cli.text.Legible;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/**
 * Draws each group's survival with its interval. The steps between the chosen times are unknown, so
 * straight lines join the points.
 *
 * @param time the name of that axis
 * @param notes lines under the title
 */
public record SurvivalChart(SurvivalCurves curves, String time, List<String> notes) {

  private static final Dimension SIZE = new Dimension(720, 500);

  public void write(Path file) {
    XYPlot plot = new XYPlot(series(), axis(Legible.name(time)), axis("survival"), renderer());
    plot.getRangeAxis().setRange(0, 1.02);
    plot.setOutlineVisible(false);
    plot.setDomainGridlinePaint(new Color(0xCCCCCC));
    plot.setRangeGridlinePaint(new Color(0xCCCCCC));
    JFreeChart chart =
        new JFreeChart(
            "Kaplan–Meier estimates with 95% intervals",
            SweepPanel.HEADING, plot, plot.getSeriesCount() > 1);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 4, 4, 24));
    if (chart.getLegend() != null) {
      chart.getLegend().setItemFont(SweepPanel.LABEL);
    }
    notes.forEach(note -> chart.addSubtitle(new TextTitle(note, SweepPanel.LABEL)));
    ChartFile.write(
        file,
        SIZE,
        graphics -> chart.draw(graphics, new Rectangle2D.Double(0, 0, SIZE.width, SIZE.height)));
  }

  private YIntervalSeriesCollection series() {
    Map<Map<String, String>, YIntervalSeries> groups = new LinkedHashMap<>();
    for (SurvivalCurves.Point point : curves.points()) {
      YIntervalSeries series = groups.computeIfAbsent(point.group(), unused -> start(point));
      point
          .estimate()
          .ifPresent(
              one -> series.add(point.time().doubleValue(), one.survival(), one.low(), one.high()));
    }
    YIntervalSeriesCollection all = new YIntervalSeriesCollection();
    groups.values().forEach(all::addSeries);
    return all;
  }

  /** Everybody is there at the time 0. */
  private static YIntervalSeries start(SurvivalCurves.Point first) {
    YIntervalSeries series =
        new YIntervalSeries(
            first.group().entrySet().stream()
                .map(level -> Legible.name(level.getKey() + "=" + level.getValue()))
                .findFirst()
                .orElse("all"));
    if (first.time().signum() > 0) {
      series.add(0, 1, 1, 1);
    }
    return series;
  }

  private DeviationRenderer renderer() {
    DeviationRenderer lines = new DeviationRenderer(true, true);
    lines.setAlpha(0.15f);
    long groups = curves.points().stream().map(SurvivalCurves.Point::group).distinct().count();
    for (int group = 0; group < groups; group++) {
      Color colour = SweepPanel.COLOURS.get(group % SweepPanel.COLOURS.size());
      lines.setSeriesPaint(group, colour);
      lines.setSeriesFillPaint(group, colour);
      lines.setSeriesStroke(group, new BasicStroke(2));
    }
    return lines;
  }

  private static NumberAxis axis(String name) {
    NumberAxis axis = new NumberAxis(name);
    axis.setLabelFont(SweepPanel.LABEL);
    axis.setTickLabelFont(SweepPanel.LABEL);
    return axis;
  }
}
