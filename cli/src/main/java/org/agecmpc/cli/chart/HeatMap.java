package org.agecmpc.cli.chart;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Paint;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.agecmpc.Matrix;
import org.agecmpc.cli.text.Legible;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.PaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYZDataset;

/** Draws correlations from blue (−1) through white to red (+1). */
public final class HeatMap {
  private static final int MOST_NUMBERED = 20;
  private static final int LEGEND_WIDTH = 70;

  private HeatMap() {}

  public static void write(Path file, Matrix correlations) {
    int count = correlations.rows();
    double[][] cells = new double[3][count * count];
    for (int cell = 0; cell < count * count; cell++) {
      int row = cell / count;
      cells[0][cell] = cell % count;
      cells[1][cell] = row;
      cells[2][cell] = correlations.get(row, cell % count).doubleValue();
    }
    DefaultXYZDataset data = new DefaultXYZDataset();
    data.addSeries("correlation", cells);
    XYBlockRenderer blocks = new XYBlockRenderer();
    blocks.setPaintScale(new Diverging());
    SymbolAxis across = axis(correlations.columnNames());
    across.setVerticalTickLabels(true);
    SymbolAxis down = axis(correlations.columnNames());
    down.setInverted(true);
    XYPlot plot = new XYPlot(data, across, down, blocks);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    for (int cell = 0; cell < count * count && count <= MOST_NUMBERED; cell++) {
      String text = String.format(Locale.ROOT, "%.2f", cells[2][cell]).replace("-0.00", "0.00");
      XYTextAnnotation number = new XYTextAnnotation(text, cells[0][cell], cells[1][cell]);
      number.setFont(SweepPanel.LABEL);
      number.setPaint(Math.abs(cells[2][cell]) > 0.7 ? Color.WHITE : Color.BLACK);
      plot.addAnnotation(number, false);
    }
    JFreeChart chart = new JFreeChart("Correlations", SweepPanel.HEADING, plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart.addSubtitle(legend());
    int side = 220 + Math.max(240, Math.min(46 * count, 1400));
    Dimension size = new Dimension(side + LEGEND_WIDTH, side);
    ChartFile.write(
        file,
        size,
        page -> chart.draw(page, new Rectangle2D.Double(0, 0, size.width, size.height)));
  }

  private static SymbolAxis axis(List<String> names) {
    String[] labels = new String[names.size()];
    Arrays.setAll(labels, i -> Legible.label(names.get(i)));
    SymbolAxis axis = new SymbolAxis("", labels);
    axis.setGridBandsVisible(false);
    axis.setTickLabelFont(SweepPanel.LABEL);
    axis.setRange(-0.5, labels.length - 0.5);
    return axis;
  }

  private static PaintScaleLegend legend() {
    NumberAxis scale = new NumberAxis();
    scale.setNumberFormatOverride(NumberFormat.getInstance(Locale.ROOT));
    scale.setTickLabelFont(SweepPanel.LABEL);
    PaintScaleLegend legend = new PaintScaleLegend(new Diverging(), scale);
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setMargin(10, 10, 10, 10);
    return legend;
  }

  private static final class Diverging implements PaintScale {
    @Override
    public double getLowerBound() {
      return -1;
    }

    @Override
    public double getUpperBound() {
      return 1;
    }

    @Override
    public Paint getPaint(double value) {
      float strength = (float) Math.min(1, Math.abs(value));
      return value < 0
          ? new Color(1 - 0.87f * strength, 1 - 0.6f * strength, 1 - 0.33f * strength)
          : new Color(1 - 0.3f * strength, 1 - 0.9f * strength, 1 - 0.83f * strength);
    }
  }
}
