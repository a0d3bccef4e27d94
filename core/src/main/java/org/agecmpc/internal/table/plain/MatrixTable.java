package org.agecmpc.internal.table.plain;

import java.util.List;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Matrix} as a table. Its row names, if asked for, are the keys. */
public final class MatrixTable implements Table {
  private final String name;
  private final Matrix matrix;
  private final List<String> keys;
  private final double @Nullable [][] floats;
  private final boolean binary;
  private final RowBuilder builder;
  private final ColumnRoles roles;
  private final @Nullable MixedCells mixed;
  private int next;

  public MatrixTable(String name, Matrix matrix, boolean keyed) {
    this(name, matrix, keyed, ReadRules.DEFAULTS);
  }

  public MatrixTable(String name, Matrix matrix, boolean keyed, ReadRules rules) {
    this(name, matrix, keyed, rules, List.of());
  }

  /** For a matrix whose columns at these positions hold levels. */
  public MatrixTable(
      String name, Matrix matrix, boolean keyed, ReadRules rules, List<Integer> categories) {
    this(name, matrix, keyed ? List.of("") : List.of(), rules, categories, matrix.columnNames());
  }

  /** For a job's input, whose rules call the columns and the key by the job's names. */
  public MatrixTable(
      String name,
      Matrix matrix,
      List<String> keyNames,
      ReadRules rules,
      List<Integer> categories,
      List<String> names) {
    boolean keyed = !keyNames.isEmpty();
    // A string means what it says, unless a job lists words of its own for "no value".
    boolean usual = rules.missingWords().equals(ReadRules.USUAL_MISSING_WORDS);
    this.roles =
        new ColumnRoles(
                usual ? rules.withMissingWords(Set.of()) : rules,
                keyed ? List.of("of row names") : List.of(),
                categories)
            .naming(names.stream().limit(matrix.columns()).toList(), keyNames);
    this.name = name;
    this.matrix = matrix;
    this.keys = keyed ? matrix.rowNames() : List.of();
    Matrix cells = matrix instanceof Labelled labelled ? labelled.cells() : matrix;
    this.floats =
        cells instanceof Cells stored
                && categories.isEmpty()
                && rules.missingIn().isEmpty()
                && usual
            ? stored.floats
            : null;
    this.mixed = cells instanceof MixedCells stored ? stored : null;
    this.binary = cells instanceof Cells stored && stored.floats != null;
    if (matrix.rows() < 1 || matrix.columns() < 1) {
      throw new BadInputException(name + " needs at least one row and one column");
    }
    if (keyed && keys.size() != matrix.rows()) {
      throw new BadInputException(
          name + " has no keys; give it one per row with Matrix.withRowNames");
    }
    this.builder = RowBuilder.of(this);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public List<String> columnNames() {
    return matrix.columnNames();
  }

  @Override
  public ColumnRoles roles() {
    return roles;
  }

  @Override
  public void read(Rows batch) {
    for (; !batch.isFull() && next < matrix.rows(); next++) {
      builder.start(batch, next + 1L);
      for (int column = 0; column < batch.columns(); column++) {
        if (floats != null) {
          batch.setBinary(batch.size() * batch.columns() + column, floats[next][column]);
        } else if (mixed != null) {
          builder.cell(column, mixed.cell(next, column));
        } else if (binary) {
          builder.binary(column, matrix.get(next, column).doubleValue());
        } else {
          builder.number(column, matrix.get(next, column));
        }
      }
      if (!keys.isEmpty()) {
        builder.key(0, keys.get(next));
      }
      builder.finish();
    }
  }
}
