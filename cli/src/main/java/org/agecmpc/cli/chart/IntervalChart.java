package org.agecmpc.cli.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.List;
import org.agecmpc.cli.text.Legible;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.CombinedRangeXYPlot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.data.xy.XIntervalSeries;
import org.jfree.data.xy.XIntervalSeriesCollection;

/**
 * Draws named rows, each with a dot and an interval in each panel.
 *
 * @param values a text to the right of each row
 */
public record IntervalChart(
    String title, List<String> notes, List<String> names, List<String> values, List<Panel> panels) {
  public static final int MAX_ROWS = 100;

  private static final int ROW_HEIGHT = 26;
  private static final int LETTER_WIDTH = 8;

  /** How a panel's axis runs. */
  public enum Scale {
    /** Around the marks alone. */
    TIGHT,
    /** With a line at zero. */
    WITH_ZERO,
    /** The marks are natural logarithms, and the axis shows their powers, with a line at 1. */
    LOG
  }

  /** A dot in a row that is counted from 0. Its ends are NaN if it has no interval. */
  public record Mark(int row, double value, double low, double high) {}

  /** One axis and the marks on it. */
  public record Panel(String quantity, Scale scale, List<Mark> marks) {}

  public void write(Path file) {
    List<String> labels = names.stream().map(Legible::label).toList();
    CombinedRangeXYPlot page = new CombinedRangeXYPlot(rows(labels));
    page.setGap(28);
    for (int n = 0; n < panels.size(); n++) {
      XYPlot plot = plot(panels.get(n));
      if (n == panels.size() - 1) {
        plot.setRangeAxis(1, rows(values));
        plot.setRangeAxisLocation(1, AxisLocation.BOTTOM_OR_RIGHT);
      }
      page.add(plot);
    }
    JFreeChart chart = new JFreeChart(title, SweepPanel.HEADING, page, false);
    chart.setBackgroundPaint(Color.WHITE);
    notes.forEach(note -> chart.addSubtitle(new TextTitle(note, SweepPanel.LABEL)));
    Dimension size =
        new Dimension(
            width(labels) + width(values) + 260 + 280 * panels.size(),
            100 + 20 * notes.size() + ROW_HEIGHT * names.size());
    ChartFile.write(
        file,
        size,
        graphics -> chart.draw(graphics, new Rectangle2D.Double(0, 0, size.width, size.height)));
  }

  private static int width(List<String> texts) {
    return LETTER_WIDTH * texts.stream().mapToInt(String::length).max().orElse(0);
  }

  private static SymbolAxis rows(List<String> texts) {
    SymbolAxis axis = new SymbolAxis(null, texts.toArray(String[]::new));
    axis.setGridBandsVisible(false);
    axis.setAxisLineVisible(false);
    axis.setTickMarksVisible(false);
    axis.setTickLabelFont(SweepPanel.LABEL);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setRange(-0.5, texts.size() - 0.5);
    axis.setInverted(true);
    return axis;
  }

  private static XYPlot plot(Panel panel) {
    // In powers of two, round ticks are round ratios.
    double unit = panel.scale() == Scale.LOG ? Math.log(2) : 1;
    XIntervalSeries series = new XIntervalSeries("marks", false, true);
    for (Mark mark : panel.marks()) {
      double low = Double.isFinite(mark.low()) ? mark.low() : mark.value();
      double high = Double.isFinite(mark.high()) ? mark.high() : mark.value();
      if (Double.isFinite(mark.value())) {
        series.add(mark.value() / unit, low / unit, high / unit, mark.row());
      }
    }
    XIntervalSeriesCollection data = new XIntervalSeriesCollection();
    data.addSeries(series);
    XYErrorRenderer dots = new XYErrorRenderer();
    dots.setDrawYError(false);
    dots.setCapLength(0);
    dots.setErrorStroke(new BasicStroke(2));
    dots.setSeriesPaint(0, new Color(0x0072B2));
    dots.setSeriesShape(0, new Ellipse2D.Double(-4, -4, 8, 8));
    NumberAxis axis = new NumberAxis(Legible.name(panel.quantity()));
    axis.setLabelFont(SweepPanel.LABEL);
    axis.setTickLabelFont(SweepPanel.LABEL);
    axis.setAutoRangeIncludesZero(panel.scale() != Scale.TIGHT);
    axis.setAutoRangeStickyZero(false);
    double largest =
        panel.marks().stream()
            .mapToDouble(mark -> Math.abs(mark.value()))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    axis.setAutoRangeMinimumSize(largest == 0 ? 1 : largest * 1e-9);
    axis.setNumberFormatOverride(new Ticks(panel.scale()));
    XYPlot plot = new XYPlot(data, axis, null, dots);
    plot.setOutlineVisible(false);
    plot.setDomainGridlinePaint(new Color(0xCCCCCC));
    plot.setRangeGridlinePaint(new Color(0xCCCCCC));
    plot.setDomainZeroBaselineVisible(panel.scale() != Scale.TIGHT);
    return plot;
  }

  @SuppressWarnings("serial") // It is never serialised.
  private static final class Ticks extends NumberFormat {
    private final Scale scale;

    Ticks(Scale scale) {
      this.scale = scale;
    }

    @Override
    @SuppressWarnings("JdkObsolete") // NumberFormat writes to a StringBuffer.
    public StringBuffer format(double tick, StringBuffer text, FieldPosition position) {
      double value = scale == Scale.LOG ? Math.pow(2, tick) : tick;
      String digits = Legible.number(value, scale == Scale.LOG ? 3 : 12);
      return text.append(digits.replaceFirst("(\\.\\d*[1-9])0+(?=e|$)|\\.0+(?=e|$)", "$1"));
    }

    @Override
    public StringBuffer format(long tick, StringBuffer text, FieldPosition position) {
      return format((double) tick, text, position);
    }

    @Override
    public Number parse(String text, ParsePosition position) {
      throw new UnsupportedOperationException("an axis only writes numbers");
    }
  }
}
