package org.agecmpc.cli.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Paint;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Privacy;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.CategoryLabelPositions;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.renderer.category.LineAndShapeRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.category.DefaultCategoryDataset;

/** One quantity of a sweep against s/t, with a line for each scheme. */
public final class SweepPanel {
  public static final Font HEADING = new Font(Font.SANS_SERIF, Font.BOLD, 15);
  public static final Font LABEL = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  /** The Okabe–Ito colours, which colour-blind readers can tell apart. */
  static final List<Color> COLOURS =
      Stream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x000000, 0x56B4E9)
          .map(Color::new)
          .toList();

  /** Marks shrink from first to last, so that lines which coincide all stay visible. */
  private static final List<Shape> MARKS =
      List.of(
          new Ellipse2D.Double(-6, -6, 12, 12),
          ShapeUtils.createDiamond(6.5f),
          new Rectangle2D.Double(-4, -4, 8, 8),
          ShapeUtils.createUpTriangle(4.5f),
          ShapeUtils.createDownTriangle(4),
          new Ellipse2D.Double(-2, -2, 4, 4),
          ShapeUtils.createDiamond(3));

  private SweepPanel() {}

  public static JFreeChart of(
      String title, String unit, Map<String, List<Code>> lines, Function<Code, Number> quantity) {
    List<Code> all = lines.values().stream().flatMap(List::stream).toList();
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    // Columns keep the order in which they first appear, and a line may lack some.
    String firstLine = lines.keySet().iterator().next();
    all.stream()
        .sorted(Comparator.comparingInt(code -> code.table().s()))
        .forEach(code -> data.addValue(null, firstLine, split(code)));
    Set<List<Integer>> unproven = new HashSet<>();
    lines.forEach(
        (name, codes) -> {
          for (Code code : codes) {
            data.addValue(quantity.apply(code), name, split(code));
            if (code.privacy() == Privacy.UNPROVEN) {
              unproven.add(List.of(data.getRowIndex(name), data.getColumnIndex(split(code))));
            }
          }
        });
    CategoryAxis splits = new CategoryAxis("s/t");
    splits.setLabelFont(LABEL);
    splits.setTickLabelFont(LABEL);
    splits.setLowerMargin(0);
    splits.setUpperMargin(0);
    splits.setMaximumCategoryLabelWidthRatio(2);
    if (data.getColumnCount() > 9) {
      splits.setCategoryLabelPositions(CategoryLabelPositions.UP_90);
    }
    DoubleSummaryStatistics range =
        all.stream().map(quantity).mapToDouble(Number::doubleValue).summaryStatistics();
    CategoryPlot plot =
        new CategoryPlot(
            data,
            splits,
            new ValueScale(unit, range.getMin(), range.getMax()),
            renderer(lines.size(), unproven));
    plot.getRangeAxis().setLabelFont(LABEL);
    plot.getRangeAxis().setTickLabelFont(LABEL);
    plot.setRangeGridlinePaint(new Color(0xDDDDDD));
    plot.setRangeGridlineStroke(new BasicStroke(1));
    plot.setOutlineVisible(false);
    JFreeChart chart = new JFreeChart(title, HEADING, plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 6, 6, 12));
    return chart;
  }

  private static String split(Code code) {
    return code.table().s() + "/" + code.table().t();
  }

  @SuppressWarnings("serial") // The renderer is never serialised.
  private static LineAndShapeRenderer renderer(int lines, Set<List<Integer>> unproven) {
    LineAndShapeRenderer renderer =
        new LineAndShapeRenderer() {
          @Override
          public LegendItem getLegendItem(int dataset, int row) {
            LegendItem item = super.getLegendItem(dataset, row);
            item.setFillPaint(getSeriesPaint(row));
            return item;
          }

          @Override
          public Paint getItemFillPaint(int row, int column) {
            return unproven.contains(List.of(row, column)) ? Color.WHITE : getSeriesPaint(row);
          }
        };
    renderer.setUseFillPaint(true);
    renderer.setDefaultOutlineStroke(new BasicStroke(1.5f));
    for (int line = 0; line < lines; line++) {
      Color colour = COLOURS.get(line % COLOURS.size());
      renderer.setSeriesPaint(line, colour);
      renderer.setSeriesFillPaint(line, colour);
      renderer.setSeriesShape(line, MARKS.get(line % MARKS.size()));
      renderer.setSeriesStroke(line, new BasicStroke(line < 2 ? 2.2f : 1.1f));
    }
    return renderer;
  }
}
