package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Matrix} for a data set. Its row names are one more column, after the last. */
public final class ChosenMatrix implements Table {

  private final String name;
  private final Matrix matrix;
  private final Matrix cells;
  private final List<String> rowNames;
  private final ChosenColumns chosen;
  private final List<Integer> parts;
  private final ColumnRoles roles;
  private final RowBuilder builder;
  private int next;

  /**
   * Reads the columns that a chooser picks.
   *
   * @param keyNames the columns of the keys. The row names stand for the first that is no column.
   */
  public ChosenMatrix(String name, Matrix matrix, List<String> keyNames, ColumnChooser chooser) {
    this.name = name;
    this.matrix = matrix;
    cells = matrix instanceof Labelled labelled ? labelled.cells() : matrix;
    rowNames = matrix.rowNames();
    List<String> names = new ArrayList<>(matrix.columnNames());
    List<String> called = ChosenColumns.called(matrix.columns(), names);
    Optional<String> index =
        keyNames.stream()
            .filter(key -> !rowNames.isEmpty() && called.stream().noneMatch(key::equalsIgnoreCase))
            .findFirst();
    if (index.isPresent()) {
      names = new ArrayList<>(called);
      names.add(index.get());
    }
    chosen = chooser.choose(name, matrix.columns() + (index.isPresent() ? 1 : 0), names);
    parts = chosen.parts();
    roles = chosen.roles();
    builder = RowBuilder.of(this);
  }

  /** In a matrix a string means what it says, unless the rules list words for no value. */
  public static ReadRules literal(ReadRules rules) {
    return rules.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)
        ? rules.withMissingWords(Set.of())
        : rules;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int columns() {
    return chosen.values().size();
  }

  @Override
  public List<String> columnNames() {
    return chosen.values().stream().map(chosen.names()::get).toList();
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
        builder.cell(column, cell(chosen.values().get(column)));
      }
      for (int part = 0; part < parts.size(); part++) {
        Object cell = cell(parts.get(part));
        if (cell instanceof Double binary) {
          builder.key(part, binary, FloatWidth.DOUBLE);
        } else if (cell instanceof BigDecimal number) {
          builder.key(part, number.stripTrailingZeros().toPlainString());
        } else {
          builder.key(part, Objects.toString(cell, ""));
        }
      }
      builder.finish();
    }
  }

  private @Nullable Object cell(int position) {
    if (position == matrix.columns()) {
      return rowNames.get(next);
    } else if (cells instanceof MixedCells mixed) {
      return mixed.cell(next, position);
    } else if (cells instanceof Cells stored && stored.floats != null) {
      return stored.floats[next][position];
    }
    return matrix.get(next, position);
  }
}
