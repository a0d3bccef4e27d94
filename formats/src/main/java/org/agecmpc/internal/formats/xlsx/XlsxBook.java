package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;

/** What a workbook says about all its sheets: their list, their shared text and their styles. */
final class XlsxBook {
  record Sheet(String name, String part, boolean visible) {}

  private record Link(String type, String part) {}

  final XlsxArchive archive;
  final List<Sheet> sheets = new ArrayList<>();
  final DateCells dates;
  private final List<String> strings = new ArrayList<>();
  private boolean uncalculated;

  XlsxBook(XlsxArchive archive, boolean frozen) throws IOException, XMLStreamException {
    this.archive = archive;
    this.dates = new DateCells(frozen);
    String main = target(links(""), "/officeDocument", "xl/workbook.xml");
    Map<String, Link> links = links(main);
    readWorkbook(archive.load(main), links);
    String styles = target(links, "/styles", "xl/styles.xml");
    if (archive.has(styles)) {
      dates.readStyles(archive.load(styles));
    }
    String shared = target(links, "/sharedStrings", "xl/sharedStrings.xml");
    if (archive.has(shared)) {
      XmlPart xml = archive.load(shared);
      while (xml.nextChild(1)) {
        if (xml.is("si")) {
          strings.add(xml.richText());
        }
      }
      xml.finish();
    }
  }

  /** Whether the results stored with formulas are placeholders, or older than their inputs. */
  boolean isUncalculated() {
    return uncalculated;
  }

  String sharedString(String index) throws IOException {
    int position = Integer.parseInt(index);
    if (position < 0 || position >= strings.size()) {
      throw new IOException("a cell refers to text that is not there");
    }
    return strings.get(position);
  }

  private void readWorkbook(XmlPart xml, Map<String, Link> links)
      throws IOException, XMLStreamException {
    while (xml.nextChild(1)) {
      if (xml.is("workbookPr") && xml.isTrue("date1904")) {
        dates.countFrom1904();
      } else if (xml.is("calcPr")) {
        uncalculated =
            xml.isTrue("fullCalcOnLoad")
                || xml.isFalse("calcCompleted")
                || (xml.attribute("calcMode").equals("manual") && xml.isFalse("calcOnSave"));
      } else if (xml.is("sheets")) {
        while (xml.nextChild(2)) {
          Link link = links.get(xml.attribute("id"));
          boolean visible = List.of("", "visible").contains(xml.attribute("state"));
          sheets.add(new Sheet(xml.attribute("name"), link == null ? "" : link.part(), visible));
        }
      }
    }
    xml.finish();
    if (sheets.isEmpty()) {
      throw new IOException("it has no sheet");
    }
  }

  /** The parts that a part refers to, by their ids. */
  private Map<String, Link> links(String part) throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    Map<String, Link> links = new LinkedHashMap<>();
    if (archive.has(list)) {
      XmlPart xml = archive.load(list);
      while (xml.nextChild(1)) {
        String target = xml.attribute("Target");
        String path = normalize(target.startsWith("/") ? target : folder + target);
        links.put(xml.attribute("Id"), new Link(xml.attribute("Type"), path));
      }
      xml.finish();
    }
    return links;
  }

  private static String normalize(String path) {
    Deque<String> steps = new ArrayDeque<>();
    for (String step : path.split("/", -1)) {
      if (step.equals("..")) {
        steps.pollLast();
      } else if (!step.isEmpty() && !step.equals(".")) {
        steps.add(step);
      }
    }
    return String.join("/", steps);
  }

  private static String target(Map<String, Link> links, String type, String usual) {
    return links.values().stream()
        .filter(link -> link.type().endsWith(type))
        .map(Link::part)
        .findFirst()
        .orElse(usual);
  }
}
