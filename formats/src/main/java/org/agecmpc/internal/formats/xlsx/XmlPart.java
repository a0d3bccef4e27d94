package org.agecmpc.internal.formats.xlsx;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.agecmpc.internal.formats.ReadLimits;

/**
 * Walks the elements of one part. Names are matched without their namespaces, which are all that
 * sets strict workbooks apart. The parser reads no DTD, so it expands no entity and opens no file.
 */
final class XmlPart {
  private static final int MAX_DEPTH = 100;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final XMLStreamReader xml;
  private int depth;

  /** Starts inside the root element. */
  XmlPart(InputStream bytes) throws XMLStreamException {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    this.xml = factory.createXMLStreamReader(bytes);
    while (depth == 0) {
      advance();
    }
  }

  /** Moves to the next child of the element at this depth, or returns false at its end. */
  boolean nextChild(int parent) throws XMLStreamException {
    while (depth >= parent) {
      if (advance() == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return true;
      }
    }
    return false;
  }

  boolean is(String element) {
    return xml.getLocalName().equals(element);
  }

  /** An attribute of the current element, or "". */
  String attribute(String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  boolean isTrue(String attribute) {
    return attribute(attribute).equals("1") || attribute(attribute).equals("true");
  }

  boolean isFalse(String attribute) {
    return attribute(attribute).equals("0") || attribute(attribute).equals("false");
  }

  /** The text of the current element. */
  String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    appendText(text);
    return text.toString();
  }

  /** The text of a string element: its runs, without their phonetic guides. */
  String richText() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int string = depth; nextChild(string); ) {
      if (is("t")) {
        appendText(text);
      } else if (is("r")) {
        while (nextChild(string + 1)) {
          if (is("t")) {
            appendText(text);
          }
        }
      }
    }
    return unescape(text.toString());
  }

  /** Workbooks spell a character that XML forbids as _x000D_. */
  static String unescape(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  /** Reads to the last byte, where the part's checksum is compared. */
  void finish() throws XMLStreamException {
    while (xml.hasNext()) {
      advance();
    }
  }

  /** Stops growing once the text is too long for any cell, so that its reader refuses it. */
  private void appendText(StringBuilder text) throws XMLStreamException {
    for (int element = depth; depth >= element; ) {
      int event = advance();
      if ((event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)
          && text.length() <= 7 * ReadLimits.CELL_CHARACTERS) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
  }

  private int advance() throws XMLStreamException {
    int event = xml.next();
    if (event == XMLStreamConstants.START_ELEMENT && ++depth > MAX_DEPTH) {
      throw new XMLStreamException("its XML is nested more than " + MAX_DEPTH + " deep");
    }
    depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
    return event;
  }
}
