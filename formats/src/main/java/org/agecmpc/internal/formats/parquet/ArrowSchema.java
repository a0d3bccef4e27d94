package org.agecmpc.internal.formats.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the durations in the schema that Arrow's writers add to a footer. Parquet has no such type,
 * so their unit stands nowhere else. The schema is a FlatBuffer, laid out by Arrow's Schema.fbs.
 */
final class ArrowSchema {
  private static final int MESSAGE_HEADER = 2;
  private static final int SCHEMA_FIELDS = 1;
  private static final int FIELD_NAME = 0;
  private static final int FIELD_KIND = 2;
  private static final int FIELD_TYPE = 3;
  private static final int FIELD_NOTES = 6;
  private static final int DURATION = 18;

  /** The unit of a duration that states none. */
  private static final int MILLISECONDS = 1;

  /**
   * One column.
   *
   * @param durationDecimals the decimals of a second that it counts, or −1 if it is no duration
   * @param notes what an extension type, such as pandas' period, says of itself
   */
  record Field(String name, int durationDecimals, Map<String, String> notes) {}

  private final ByteBuffer bytes;

  /** Texts may share their bytes, so a small schema could otherwise stand for a huge one. */
  private long budget;

  private ArrowSchema(ByteBuffer bytes) {
    this.bytes = bytes;
    this.budget = 64L * bytes.limit();
  }

  /** Damage shows as an unchecked exception. */
  static List<Field> fields(String base64) {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getMimeDecoder().decode(base64));
    return new ArrowSchema(bytes.order(ByteOrder.LITTLE_ENDIAN)).fields();
  }

  private List<Field> fields() {
    // The message follows its length, before which newer writers put −1.
    int message = follow(bytes.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES);
    List<Field> fields = new ArrayList<>();
    for (int field : tables(follow(slot(message, MESSAGE_HEADER)), SCHEMA_FIELDS)) {
      Map<String, String> notes = new HashMap<>();
      for (int pair : tables(field, FIELD_NOTES)) {
        notes.put(text(pair, 0), text(pair, 1));
      }
      fields.add(new Field(text(field, FIELD_NAME), durationDecimals(field), notes));
    }
    return fields;
  }

  private int durationDecimals(int field) {
    int kind = slot(field, FIELD_KIND);
    if (kind < 0 || bytes.get(kind) != DURATION) {
      return -1;
    }
    int unit = slot(follow(slot(field, FIELD_TYPE)), 0);
    return List.of(0, 3, 6, 9).get(unit < 0 ? MILLISECONDS : bytes.getShort(unit));
  }

  /** Where a table keeps one of its members, or −1 if it has the default. */
  private int slot(int table, int member) {
    int offsets = table - bytes.getInt(table);
    int entry = Short.BYTES * (2 + member);
    int offset = entry < bytes.getChar(offsets) ? bytes.getChar(offsets + entry) : 0;
    return offset == 0 ? -1 : table + offset;
  }

  private int follow(int at) {
    return at + bytes.getInt(at);
  }

  private List<Integer> tables(int table, int member) {
    List<Integer> tables = new ArrayList<>();
    if (slot(table, member) >= 0) {
      int list = follow(slot(table, member));
      for (int item = 1, count = length(list); item <= count; item++) {
        tables.add(follow(list + item * Integer.BYTES));
      }
    }
    return tables;
  }

  private String text(int table, int member) {
    if (slot(table, member) < 0) {
      return "";
    }
    int at = follow(slot(table, member));
    return StandardCharsets.UTF_8.decode(bytes.slice(at + Integer.BYTES, length(at))).toString();
  }

  private int length(int at) {
    int length = bytes.getInt(at);
    budget -= length;
    if (length < 0 || budget < 0) {
      throw new IllegalArgumentException("a length is past the schema's size");
    }
    return length;
  }
}
