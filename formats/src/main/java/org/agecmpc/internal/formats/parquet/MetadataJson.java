package org.agecmpc.internal.formats.parquet;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A value in the notes that writers leave in and beside their files. What is absent is empty. */
record MetadataJson(String text, List<MetadataJson> items, Map<String, MetadataJson> members) {
  static final MetadataJson EMPTY = new MetadataJson("", List.of(), Map.of());

  /** Python writes NaN, which JSON lacks. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  /** Parses a note, which messages call by this name. */
  static MetadataJson parse(String note, String name) throws IOException {
    try (JsonParser parser = FACTORY.createParser(note)) {
      ParquetFile.require(parser.nextToken() != null, name + " is empty");
      return read(parser);
    } catch (JsonProcessingException damaged) {
      throw new IOException(name + " is damaged", damaged);
    }
  }

  private static MetadataJson read(JsonParser parser) throws IOException {
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      List<MetadataJson> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser));
      }
      return new MetadataJson("", items, Map.of());
    } else if (parser.hasToken(JsonToken.START_OBJECT)) {
      Map<String, MetadataJson> members = new HashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        members.put(name, read(parser));
      }
      return new MetadataJson("", List.of(), members);
    }
    return parser.hasToken(JsonToken.VALUE_NULL)
        ? EMPTY
        : new MetadataJson(parser.getText(), List.of(), Map.of());
  }

  MetadataJson get(String member) {
    return members.getOrDefault(member, EMPTY);
  }
}
