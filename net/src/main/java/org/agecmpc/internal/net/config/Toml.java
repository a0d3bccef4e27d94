package org.agecmpc.internal.net.config;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import java.io.IOException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.Rows;

/** One table of a TOML file, with typed look-ups whose errors name the file and the key. */
final class Toml {
  private static final int MAX_NESTING = 16;

  private final String file;
  private final String path;
  private final Map<String, Object> entries = new LinkedHashMap<>();

  private Toml(String file, String path) {
    this.file = file;
    this.path = path;
  }

  /** Parses a file of format version 1, which is also what a missing version means. */
  static Toml parse(String file, String text) {
    return parse(file, text, 1);
  }

  /** Parses a file of any format version up to the latest. */
  static Toml parse(String file, String text, int latest) {
    Toml root = new Toml(file, "");
    try (JsonParser parser = new TomlFactory().createParser(text)) {
      parser.nextToken();
      root.fill(parser, 0);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null || at.getLineNr() < 1 ? "" : " line " + at.getLineNr();
      throw new BadInputException(file + line + " is not valid TOML: " + e.getOriginalMessage(), e);
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new BadInputException(file + " is not valid TOML", e);
    }
    if (root.version() > latest) {
      throw root.fault(
          "version",
          "is " + root.version() + ", but this cmpc reads up to " + latest + "; upgrade cmpc");
    }
    return root;
  }

  /**
   * Returns a copy whose keys and texts are in Unicode's composed form, NFC, so that files which
   * look alike mean the same.
   *
   * @param literal the settings whose texts stay as typed, since cells are compared with them so
   */
  Toml composed(Set<String> literal) {
    return composed(literal, false);
  }

  private Toml composed(Set<String> literal, boolean keep) {
    Toml copy = new Toml(file, path);
    // The keys below these are names that the user chose, and no settings.
    boolean names = path.equals("inputs.") || path.endsWith(".levels.");
    entries.forEach(
        (key, value) -> {
          Object same = composed(value, literal, keep || (!names && literal.contains(key)));
          if (copy.entries.put(Normalizer.normalize(key, Normalizer.Form.NFC), same) != null) {
            throw fault(key, "is there twice, in two Unicode forms; keep one");
          }
        });
    return copy;
  }

  private static Object composed(Object value, Set<String> literal, boolean keep) {
    if (value instanceof Toml table) {
      return table.composed(literal, keep);
    }
    if (value instanceof List<?> items) {
      return items.stream().map(item -> composed(item, literal, keep)).toList();
    }
    return value instanceof String text && !keep
        ? Normalizer.normalize(text, Normalizer.Form.NFC)
        : value;
  }

  int version() {
    return integer("version", 1, Integer.MAX_VALUE, 1);
  }

  /**
   * Refuses other keys. Those of a later version get a hint.
   *
   * @param added the keys that each version added, from version 1 on, with ", " between them
   */
  void allow(int version, String... added) {
    for (int later = version + 1; later <= added.length; later++) {
      for (String key : added[later - 1].split(", ", -1)) {
        if (!key.isEmpty() && has(key)) {
          throw fault(
              key,
              "needs a job file of version "
                  + later
                  + "; put version = "
                  + added.length
                  + " at its top");
        }
      }
    }
    allow(
        Stream.of(added)
            .limit(version)
            .filter(keys -> !keys.isEmpty())
            .collect(Collectors.joining(", ")));
  }

  /** One text or a list of them. Empty if the key is absent. */
  List<String> strings(String key) {
    List<String> texts = new ArrayList<>();
    Object value = entries.getOrDefault(key, List.of());
    for (Object item : value instanceof List<?> list ? list : List.of(value)) {
      if (!(item instanceof String text)) {
        throw fault(key, "must be text in quotes, or a list of such");
      }
      texts.add(text);
    }
    return texts;
  }

  /** One of some words. */
  String choice(String key, String otherwise, String... words) {
    String word = has(key) ? string(key) : otherwise;
    if (!List.of(words).contains(word)) {
      throw fault(
          key, "must be " + Stream.of(words).map(Texts::quote).collect(Collectors.joining(" or ")));
    }
    return word;
  }

  /** The table [key], which is empty if it is absent. */
  Toml table(String key) {
    if (entries.getOrDefault(key, new Toml(file, path + key + ".")) instanceof Toml table) {
      return table;
    }
    throw fault(key, "must be written as " + key + ".NAME = ...");
  }

  /** The sections [[key]], of which there may be none. */
  List<Toml> tables(String key) {
    if (entries.getOrDefault(key, List.of()) instanceof List<?> items
        && items.stream().allMatch(Toml.class::isInstance)) {
      return items.stream().map(Toml.class::cast).toList();
    }
    throw fault(key, "must be written as sections, each under the line [[" + key + "]]");
  }

  Set<String> keys() {
    return entries.keySet();
  }

  private Toml fill(JsonParser parser, int depth) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      parser.nextToken();
      entries.put(key, read(parser, key, depth + 1));
    }
    return this;
  }

  private Object read(JsonParser parser, String key, int depth) throws IOException {
    if (depth > MAX_NESTING) {
      throw fault(key, "is nested too deeply");
    }
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      return new Toml(file, path + key + ".").fill(parser, depth);
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser, key, depth + 1));
      }
      return items;
    }
    if (token.isNumeric() && !parser.isNaN()) {
      return parser.getDecimalValue();
    }
    return token.isBoolean() ? (Object) parser.getBooleanValue() : parser.getText();
  }

  /** Refuses other keys, since a misspelt one would silently take its default. */
  void allow(String keys) {
    List<String> known = List.of(keys.split(", ", -1));
    for (String key : entries.keySet()) {
      if (!known.contains(key)) {
        throw fault(key, "is not a setting; the settings here are " + keys);
      }
    }
  }

  boolean has(String key) {
    return entries.containsKey(key);
  }

  Object value(String key) {
    Object value = entries.get(key);
    if (value == null) {
      throw fault(key, "is missing; add it");
    }
    return value;
  }

  String string(String key) {
    if (value(key) instanceof String text) {
      return text;
    }
    throw fault(key, "must be text in quotes");
  }

  boolean flag(String key, boolean otherwise) {
    if (entries.getOrDefault(key, otherwise) instanceof Boolean flag) {
      return flag;
    }
    throw fault(key, "must be true or false");
  }

  int integer(String key, int least, int most, int otherwise) {
    return has(key) ? asInteger(key, value(key), least, most) : otherwise;
  }

  int asInteger(String key, Object value, int least, int most) {
    if (value instanceof BigDecimal number
        && number.compareTo(BigDecimal.valueOf(least)) >= 0
        && number.compareTo(BigDecimal.valueOf(most)) <= 0
        && number.stripTrailingZeros().scale() <= 0) {
      return number.intValueExact();
    }
    throw fault(key, "must be a whole number from " + least + " to " + most);
  }

  /** An exact number, without trailing zeros so that equal numbers print alike. */
  BigDecimal asNumber(String key, Object value) {
    if (!(value instanceof BigDecimal number)) {
      throw fault(key, "must hold finite numbers, without quotes");
    }
    if (Math.abs((long) number.scale()) > Rows.MAX_SCALE) {
      throw fault(key, "has an exponent past the limit of " + Rows.MAX_SCALE);
    }
    return number.stripTrailingZeros();
  }

  /** The sections [key.NAME], in the file's order. */
  Map<String, Toml> sections(String key) {
    Map<String, Toml> sections = new LinkedHashMap<>();
    if (!(entries.getOrDefault(key, new Toml(file, "")) instanceof Toml parent)) {
      throw fault(key, "must be written as sections, such as [" + key + ".NAME]");
    }
    for (Map.Entry<String, Object> entry : parent.entries.entrySet()) {
      if (!(entry.getValue() instanceof Toml section)) {
        throw parent.fault(entry.getKey(), "must be a section, such as [" + key + ".NAME]");
      }
      sections.put(entry.getKey(), section);
    }
    return sections;
  }

  BadInputException fault(String key, String cause) {
    return new BadInputException(file + ": " + path + key + " " + cause);
  }
}
