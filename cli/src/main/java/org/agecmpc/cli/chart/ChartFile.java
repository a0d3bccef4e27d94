package org.agecmpc.cli.chart;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.OutputFile;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Writes a drawing as SVG or PNG. */
public final class ChartFile {
  private static final int PIXELS_PER_UNIT = 2;

  private ChartFile() {}

  /** Refuses a chart that cannot be written, before any work is done. Call this first. */
  public static void check(Path file) {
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

  public static void write(Path file, Dimension size, Consumer<Graphics2D> page) {
    OutputFile.write(
        file,
        hasExtension(file, ".svg") ? out -> svg(size, page, out) : out -> png(size, page, out));
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  private static void png(Dimension size, Consumer<Graphics2D> page, OutputStream out)
      throws IOException {
    BufferedImage image =
        new BufferedImage(
            size.width * PIXELS_PER_UNIT,
            size.height * PIXELS_PER_UNIT,
            BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    page.accept(graphics);
    graphics.dispose();
    ImageIO.write(image, "png", out);
  }

  private static void svg(Dimension size, Consumer<Graphics2D> page, OutputStream out)
      throws IOException {
    SVGGeneratorContext context = SVGGeneratorContext.createDefault(emptyDocument());
    context.setComment("Drawn by cmpc");
    context.setPrecision(2);
    SVGGraphics2D graphics = new SVGGraphics2D(context, false);
    graphics.setSVGCanvasSize(size);
    page.accept(graphics);
    Element root = graphics.getRoot();
    root.setAttribute("viewBox", "0 0 " + size.width + " " + size.height);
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
}
