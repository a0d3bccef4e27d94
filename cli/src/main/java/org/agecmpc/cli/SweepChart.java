package org.agecmpc.cli;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.code.Costs;
import org.agecmpc.internal.code.DegreeTable;
import org.agecmpc.internal.formats.OutputFile;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.chart.ui.TextAnchor;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Lays the four panels of a sweep out on one page, and writes it as SVG or PNG. */
final class SweepChart {
  private static final int WIDTH = 1100;
  private static final int PANEL_HEIGHT = 380;
  private static final int HEAD = 84;
  private static final int HEIGHT = HEAD + 2 * PANEL_HEIGHT;
  private static final int PIXELS_PER_UNIT = 2;

  private SweepChart() {}

  /** Refuses a chart that cannot be written, before any work is done. Call this first. */
  static void check(Path file) {
    if (!hasExtension(file, ".svg") && !hasExtension(file, ".png")) {
      throw new BadInputException(
          "cannot draw " + file + "; give a name that ends in .svg or .png");
    }
    OutputFile.checkWritable(file);
    System.setProperty("java.awt.headless", "true");
    try {
      SweepPanel.LABEL.getStringBounds("0", new FontRenderContext(null, true, true));
    } catch (LinkageError | InternalError | RuntimeException missing) {
      // Slim Java installations fail in all three ways.
      throw new BadInputException(
          "cannot draw "
              + file
              + ": Java finds no fonts; install fontconfig and a font such as DejaVu",
          missing);
    }
  }

  /** Draws one line for each scheme, or with auto, one line through its choices. */
  static void write(Path file, List<Code> codes, int size, boolean auto) {
    Consumer<Graphics2D> page = graphics -> draw(graphics, codes, size, auto);
    OutputFile.write(
        file, hasExtension(file, ".svg") ? out -> svg(page, out) : out -> png(page, out));
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  private static void png(Consumer<Graphics2D> page, OutputStream out) throws IOException {
    BufferedImage image =
        new BufferedImage(
            WIDTH * PIXELS_PER_UNIT, HEIGHT * PIXELS_PER_UNIT, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    page.accept(graphics);
    graphics.dispose();
    ImageIO.write(image, "png", out);
  }

  private static void svg(Consumer<Graphics2D> page, OutputStream out) throws IOException {
    SVGGeneratorContext context = SVGGeneratorContext.createDefault(emptyDocument());
    context.setComment("Drawn by cmpc");
    context.setPrecision(2);
    SVGGraphics2D graphics = new SVGGraphics2D(context, false);
    graphics.setSVGCanvasSize(new Dimension(WIDTH, HEIGHT));
    page.accept(graphics);
    Element root = graphics.getRoot();
    root.setAttribute("viewBox", "0 0 " + WIDTH + " " + HEIGHT);
    Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8);
    graphics.stream(root, writer, false, false);
    writer.flush();
  }

  private static Document emptyDocument() {
    try {
      return DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("the JDK's default XML builder is always configured", e);
    }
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
                code -> Costs.ofSquare(code, size).storage()),
            SweepPanel.of(
                "Computation per worker",
                "multiplications",
                lines,
                code -> Costs.ofSquare(code, size).computation()),
            SweepPanel.of(
                "Communication among workers",
                "scalars",
                lines,
                code -> Costs.ofSquare(code, size).communication()));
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
