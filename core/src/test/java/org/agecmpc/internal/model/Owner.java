package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;

/** An owner's table, with bounds that are a thousand times looser than they need be. */
record Owner(Declaration declaration, Secret table) {
  /** The first name may be the presence column's. Those of a category's levels are "g=a", "g=b". */
  static Owner of(String name, double[][] rows, String... names) {
    BigDecimal[][] cells = new BigDecimal[rows.length][];
    Arrays.setAll(
        cells,
        i ->
            Arrays.stream(rows[i])
                .mapToObj(cell -> BigDecimal.valueOf(cell).stripTrailingZeros())
                .toArray(BigDecimal[]::new));
    List<Column> columns = new ArrayList<>();
    List<String> levels = new ArrayList<>();
    for (int j = 0; j < names.length; j++) {
      int decimals = 0;
      int digits = 0;
      for (BigDecimal[] row : cells) {
        decimals = Math.max(decimals, row[j].scale());
        digits = Math.max(digits, row[j].precision() - row[j].scale());
      }
      if (names[j].startsWith("g=")) {
        levels.add(names[j].substring(2));
      }
      columns.add(
          names[j].startsWith("g=") || names[j].equals(Declaration.PRESENCE)
              ? Declaration.INDICATOR
              : new Column(decimals, BigDecimal.TEN.pow(digits + 3), false));
    }
    List<Category> categories =
        levels.isEmpty()
            ? List.of()
            : List.of(new Category("g", List.of(names).indexOf("g=" + levels.get(0)), levels));
    boolean presence = names[0].equals(Declaration.PRESENCE);
    return new Owner(
        new Declaration(name, rows.length, columns, List.of(names), presence, categories),
        (field, first, count, into) ->
            IntStream.range(0, count * names.length)
                .forEach(
                    at ->
                        into[at] =
                            field.reduce(cells[first + at / names.length][at % names.length])));
  }

  /** The first rows have their numbers as keys, and no other owner has the keys of the rest. */
  Owner matching(int rows) {
    return new Owner(
        declaration,
        new Secret() {
          @Override
          public void residues(Field field, int firstRow, int count, int[] into) {
            table.residues(field, firstRow, count, into);
          }

          @Override
          public void keyHashes(int firstRow, int count, byte[] into) {
            ByteBuffer hashes = ByteBuffer.wrap(into);
            for (int row = firstRow; row < firstRow + count; row++) {
              hashes.putLong(row).putLong(row < rows ? 0 : declaration.name().hashCode());
            }
          }
        });
  }
}
