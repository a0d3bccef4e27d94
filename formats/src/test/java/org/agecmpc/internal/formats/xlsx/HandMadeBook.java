package org.agecmpc.internal.formats.xlsx;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A workbook whose XML a test spells out. */
public final class HandMadeBook {
  private static final String LINKS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

  private HandMadeBook() {}

  /** The parts of a book of one sheet, from the content of its XML elements. */
  public static Map<String, String> parts(
      String rows, String settings, String styles, String strings) {
    String link = "<Relationship Id='%s' Type='" + LINKS + "/%1$s' Target='%s'/>";
    Map<String, String> parts = new LinkedHashMap<>();
    String type =
        "<Override PartName='/xl/%s.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml'/>";
    parts.put(
        "[Content_Types].xml",
        element(
            "Types",
            type.formatted("workbook", "sheet.main")
                + type.formatted("styles", "styles")
                + type.formatted("sharedStrings", "sharedStrings")));
    parts.put(
        "_rels/.rels",
        element("Relationships", link.formatted("officeDocument", "xl/workbook.xml")));
    parts.put(
        "xl/_rels/workbook.xml.rels",
        element(
            "Relationships",
            link.formatted("worksheet", "/xl/worksheets/sheet1.xml")
                + link.formatted("styles", "styles.xml")
                + link.formatted("sharedStrings", "../xl/sharedStrings.xml")));
    parts.put(
        "xl/workbook.xml",
        element(
            "workbook",
            "<sheets><sheet name='s' sheetId='1' r:id='worksheet'/></sheets>" + settings));
    parts.put("xl/styles.xml", element("styleSheet", styles));
    parts.put("xl/sharedStrings.xml", element("sst", strings));
    parts.put(
        "xl/worksheets/sheet1.xml", element("worksheet", "<sheetData>" + rows + "</sheetData>"));
    return parts;
  }

  static Map<String, String> strict(Map<String, String> parts) {
    parts.replaceAll(
        (name, xml) ->
            xml.replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships")
                .replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main"));
    return parts;
  }

  /** Packs the parts without compression, so that their text can be found in the bytes. */
  public static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.setLevel(0);
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return out.toByteArray();
  }

  private static String element(String name, String content) {
    return "<"
        + name
        + " xmlns='"
        + MAIN
        + "' xmlns:r='"
        + LINKS
        + "'>"
        + content
        + "</"
        + name
        + ">";
  }
}
