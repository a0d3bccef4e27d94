package org.agecmpc.cli.input;

import java.util.List;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.StoredTable;

/**
 * What a command takes of a table or a data set, without its cells.
 *
 * @param name what messages call it
 * @param columnNames one for each column that is taken, or none
 */
public record Header(String name, List<String> columnNames, ColumnRoles roles) {
  static Header of(StoredTable table) {
    return new Header(table.name(), table.columnNames(), table.roles());
  }
}
