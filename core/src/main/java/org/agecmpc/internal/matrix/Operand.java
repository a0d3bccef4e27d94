package org.agecmpc.internal.matrix;

import java.util.Optional;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * A private input of a {@link Program}.
 *
 * @param flags how many columns follow its own in its shares, each 0 in a row that is to be left
 *     out of all inputs
 * @param model how the workers keep it, unless as whole shares
 */
public record Operand(Declaration table, int flags, Optional<StoredModel> model) {
  /** Whole shares, of which all rows count. */
  public Operand(Declaration table) {
    this(table, 0, Optional.empty());
  }

  /** The same with so many rows. */
  public Operand withRows(int rows) {
    return new Operand(
        new Declaration(table.name(), rows, table.columns(), table.columnNames()), flags, model);
  }
}
