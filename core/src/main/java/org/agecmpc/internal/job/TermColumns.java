package org.agecmpc.internal.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;

/** A table as an expression sees it: without its presence column or each category's first level. */
record TermColumns(Declaration whole, List<Integer> kept) {
  static TermColumns of(Declaration whole) {
    List<Integer> kept = new ArrayList<>();
    IntStream.range(whole.presence() ? 1 : 0, whole.columns().size()).forEach(kept::add);
    whole.categories().forEach(category -> kept.remove((Integer) category.firstColumn()));
    if (kept.isEmpty()) {
      throw new BadInputException(whole.name() + " has no column to compute with; select one");
    }
    return new TermColumns(whole, kept);
  }

  static Declaration withoutPresence(Declaration table) {
    if (!table.presence()) {
      return table;
    }
    List<String> names = table.columnNames();
    return new Declaration(
        table.name(),
        table.rows(),
        table.columns().subList(1, table.columns().size()),
        names.isEmpty() ? names : names.subList(1, names.size()),
        false,
        table.categories().stream()
            .map(one -> new Category(one.name(), one.firstColumn() - 1, one.levels()))
            .toList());
  }

  Declaration declare(int rows) {
    List<String> names = whole.columnNames();
    return new Declaration(
        whole.name(),
        rows,
        kept.stream().map(whole.columns()::get).toList(),
        names.isEmpty() ? names : kept.stream().map(names::get).toList());
  }

  Secret view(Secret table) {
    int width = whole.columns().size();
    if (kept.size() == width) {
      return table;
    }
    int[] columns = kept.stream().mapToInt(Integer::intValue).toArray();
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int rows, int[] into) {
        int[] all = new int[rows * width];
        table.residues(field, firstRow, rows, all);
        for (int row = 0, at = 0; row < rows; row++) {
          for (int column : columns) {
            into[at++] = all[row * width + column];
          }
        }
      }

      @Override
      public Optional<Block> ownGram(Field field) {
        return table.ownGram(field);
      }

      @Override
      public KeyDigest keys() {
        return table.keys();
      }
    };
  }
}
