package org.agecmpc.cli.planning;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.agecmpc.cli.chart.ChartFile;
import org.agecmpc.cli.chart.SweepPanel;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.PaperCosts;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.chart.ui.TextAnchor;

/** Lays the four panels of a sweep out on one page. */
final class SweepChart {
  private static final int WIDTH = 1100;
  private static final int PANEL_HEIGHT = 380;
  private static final int HEAD = 84;
  private static final int HEIGHT = HEAD + 2 * PANEL_HEIGHT;

  private SweepChart() {}

  /** Draws one line for each scheme, or with auto, one line through its choices. */
  static void write(Path file, List<Code> codes, int size, boolean auto) {
    ChartFile.write(
        file, new Dimension(WIDTH, HEIGHT), graphics -> draw(graphics, codes, size, auto));
  }

  private static void draw(Graphics2D graphics, List<Code> codes, int size, boolean auto) {
    Map<String, List<Code>> lines = new LinkedHashMap<>();
    for (Code code : codes) {
      lines.computeIfAbsent(auto ? "auto" : code.scheme(), unused -> new ArrayList<>()).add(code);
    }
    List<JFreeChart> panels =
        List.of(
            SweepPanel.of("Workers", "workers", lines, Code::workers),
            SweepPanel.of(
                "Storage per worker",
                "scalars",
                lines,
                code -> PaperCosts.ofSquare(code, size).storage()),
            SweepPanel.of(
                "Computation per worker",
                "multiplications",
                lines,
                code -> PaperCosts.ofSquare(code, size).computation()),
            SweepPanel.of(
                "Communication among workers",
                "scalars",
                lines,
                code -> PaperCosts.ofSquare(code, size).communication()));
    graphics.setPaint(Color.WHITE);
    graphics.fillRect(0, 0, WIDTH, HEIGHT);
    for (int n = 0; n < panels.size(); n++) {
      int top = HEAD + n / 2 * PANEL_HEIGHT;
      panels
          .get(n)
          .draw(
              graphics,
              new Rectangle2D.Double(n % 2 * WIDTH / 2.0, top, WIDTH / 2.0, PANEL_HEIGHT));
    }
    DegreeTable first = codes.get(0).table();
    String setting =
        String.format(
            Locale.ROOT,
            "st = %d, z = %d, inputs of %d × %d. A hollow mark has no privacy proof.",
            first.s() * first.t(),
            first.z(),
            size,
            size);
    graphics.setPaint(Color.BLACK);
    graphics.setFont(SweepPanel.HEADING);
    TextUtils.drawAlignedString(setting, graphics, WIDTH / 2f, 16, TextAnchor.TOP_CENTER);
    LegendTitle legend = new LegendTitle(panels.get(0).getPlot());
    legend.setItemFont(SweepPanel.LABEL);
    legend.setItemLabelPadding(new RectangleInsets(2, 4, 2, 20));
    Size2D extent = legend.arrange(graphics);
    legend.draw(
        graphics,
        new Rectangle2D.Double((WIDTH - extent.width) / 2, 48, extent.width, extent.height));
  }
}
