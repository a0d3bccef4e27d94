package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.agecmpc.Split;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;

/** Builds an owner's table, column by column, as a reader would hand it over. */
final class Owner {
  private final String name;
  private final int rows;
  private final List<Column> columns = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Category> categories = new ArrayList<>();
  private final List<IntFunction<BigDecimal>> cells = new ArrayList<>();
  private IntPredicate present = row -> true;
  private boolean presence;
  private String key = "";

  Owner(String name, int rows) {
    this.name = name;
    this.rows = rows;
  }

  /** Comes before any column. */
  Owner present(IntPredicate complete) {
    present = complete;
    presence = true;
    return number(Declaration.PRESENCE, 0, 1, row -> BigDecimal.ONE);
  }

  Owner number(String column, int decimals, long bound, IntFunction<BigDecimal> value) {
    names.add(column);
    columns.add(new Column(decimals, BigDecimal.valueOf(bound), false));
    cells.add(value);
    return this;
  }

  Owner whole(String column, long bound, IntUnaryOperator value) {
    return number(column, 0, bound, row -> BigDecimal.valueOf(value.applyAsInt(row)));
  }

  /** A category whose levels are single letters. */
  Owner category(String column, String letters, IntUnaryOperator level) {
    Category category = new Category(column, columns.size(), List.of(letters.split("", 0)));
    categories.add(category);
    for (int at = 0; at < letters.length(); at++) {
      int own = at;
      whole(category.term(at), 1, row -> level.applyAsInt(row) == own ? 1 : 0);
    }
    return this;
  }

  Declaration declaration() {
    return new Declaration(name, rows, columns, names, presence, categories);
  }

  /** What stands for all its keys in a key check. */
  Owner keys(String all) {
    key = all;
    return this;
  }

  /** In a join, the key of a row that is present is its number. */
  Secret table() {
    BigDecimal[][] table = new BigDecimal[rows][columns.size()];
    for (int row = 0; row < rows; row++) {
      int at = row;
      Arrays.setAll(
          table[row], column -> present.test(at) ? cells.get(column).apply(at) : BigDecimal.ZERO);
    }
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int count, int[] into) {
        int width = columns.size();
        for (int i = 0; i < count * width; i++) {
          into[i] = field.reduce(table[firstRow + i / width][i % width]);
        }
      }

      @Override
      public KeyDigest keys() {
        KeyDigest digest = new KeyDigest();
        digest.add(0, key);
        return digest;
      }

      @Override
      public void keyHashes(int firstRow, int count, byte[] into) {
        ByteBuffer hashes = ByteBuffer.wrap(into);
        for (int row = firstRow; row < firstRow + count; row++) {
          hashes.putLong(row).putLong(present.test(row) ? 0 : name.hashCode());
        }
      }
    };
  }

  static List<Declaration> declarations(List<Owner> owners) {
    return owners.stream().map(Owner::declaration).toList();
  }

  static Analysis covariance(Split split, String weights, int minimum) {
    return new Analysis(
        Analysis.Kind.COVARIANCE, split, "", true, BigDecimal.ZERO, weights, List.of(), minimum, 0);
  }

  static Analysis groups(Split split, int minimum, String... by) {
    return new Analysis(
        Analysis.Kind.TABLE, split, "", true, BigDecimal.ZERO, "", List.of(by), minimum, 0);
  }
}
