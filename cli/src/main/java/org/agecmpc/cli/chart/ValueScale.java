package org.agecmpc.cli.chart;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** A logarithmic axis with round ticks, which JFreeChart's own lacks over a decade or two. */
@SuppressWarnings("serial") // It is never serialised.
final class ValueScale extends LogAxis {
  private static final List<String> PREFIXES =
      List.of("", " k", " M", " G", " T", " P", " E", " Z");

  ValueScale(String unit, double least, double most) {
    super(unit + " (log scale)");
    setRange(Math.max(least, 1) / 1.15, Math.max(most, 1) * 1.15);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    double ratio = getUpperBound() / getLowerBound();
    double[] leads =
        ratio > 1e4
            ? new double[] {1}
            : ratio > 40 ? new double[] {1, 2, 5} : new double[] {1, 1.5, 2, 3, 4, 5, 6, 8};
    List<NumberTick> ticks = new ArrayList<>();
    for (int decade = 0; decade < 3 * PREFIXES.size(); decade++) {
      for (double lead : leads) {
        double value = lead * Math.pow(10, decade);
        if (getRange().contains(value)) {
          int thousands = value < 1e4 ? 0 : decade / 3;
          BigDecimal shown = BigDecimal.valueOf(lead).scaleByPowerOfTen(decade - 3 * thousands);
          String label = shown.stripTrailingZeros().toPlainString() + PREFIXES.get(thousands);
          ticks.add(new NumberTick(value, label, TextAnchor.CENTER_RIGHT, TextAnchor.CENTER, 0));
        }
      }
    }
    return ticks;
  }
}
