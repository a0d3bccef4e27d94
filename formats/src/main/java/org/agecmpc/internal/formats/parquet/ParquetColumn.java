package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/**
 * A column at the top of a file's schema.
 *
 * @param chunk the position of its data within each row group
 */
record ParquetColumn(SchemaElement schema, int chunk) {
  String name() {
    return schema.getName();
  }

  /** Whether it is a list, a map or a struct. */
  boolean isNested() {
    return isGroup(schema) || schema.getRepetition_type() == FieldRepetitionType.REPEATED;
  }

  boolean isFloat() {
    return schema.getType() == Type.FLOAT || schema.getType() == Type.DOUBLE;
  }

  /** Whether it holds the row labels of a pandas frame, which CSV has as an unnamed column. */
  boolean isUnnamedIndex() {
    return name().startsWith("__index_level_") || (chunk == 0 && name().isEmpty());
  }

  /** The columns of a schema, which lists its tree depth first. Only leaves have data. */
  static List<ParquetColumn> listOf(List<SchemaElement> schema) throws IOException {
    List<ParquetColumn> columns = new ArrayList<>();
    int leaves = 0;
    long descendants = 0;
    for (SchemaElement element : schema.subList(1, schema.size())) {
      if (descendants == 0) {
        columns.add(new ParquetColumn(element, leaves));
      } else {
        descendants--;
      }
      descendants += Math.max(0, element.getNum_children());
      leaves += isGroup(element) ? 0 : 1;
    }
    if (descendants != 0 || columns.size() != schema.get(0).getNum_children()) {
      throw new IOException("its schema is incomplete");
    }
    return columns;
  }

  private static boolean isGroup(SchemaElement element) {
    return element.getNum_children() > 0 || !element.isSetType();
  }
}
