package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * Joint statistics as one expression: the Gram matrix of the whole table after a column of ones.
 */
public final class Gram {
  static final String INTERCEPT = "intercept";

  private Gram() {}

  /** Refuses options that make no sense for statistics. */
  public static void requireUsable(Split split, Options options) {
    if (options.modulus().isPresent()) {
      throw new BadInputException("statistics need exact sums; leave out " + Setting.MODULUS);
    }
    if (options.checksKeys() && split == Split.ROWS) {
      throw new BadInputException(
          "keys line up the rows of a split by columns; with a split by rows, leave out "
              + Setting.KEY);
    }
  }

  /** Returns the expression, once the owners' shapes are known to fit the split. */
  public static String expression(List<Declaration> owners, Split split) {
    requireFit(owners, split);
    List<String> parts = new ArrayList<>();
    for (Declaration owner : owners) {
      parts.add(split == Split.COLUMNS ? owner.name() : square(owner.rows(), owner.name()));
    }
    // The sum of a split by rows is formed under the masks, so no owner's part is ever seen.
    return split == Split.COLUMNS
        ? square(owners.get(0).rows(), String.join(",", parts))
        : String.join("+", parts);
  }

  private static String square(int rows, String columns) {
    String table = "[ones(" + rows + ",1)," + columns + "]";
    return table + "'*" + table;
  }

  /** Refuses tables whose shapes or names do not fit the split. */
  public static void requireFit(List<Declaration> owners, Split split) {
    if (owners.isEmpty()) {
      throw new BadInputException("statistics need at least one table");
    }
    owners.forEach(owner -> requireFit(owners.get(0), owner, split));
    if (split == Split.ROWS) {
      requireSameNames(owners);
    }
  }

  private static void requireFit(Declaration first, Declaration owner, Split split) {
    if (split == Split.COLUMNS && owner.rows() != first.rows()) {
      throw new BadInputException(
          first.name()
              + " has "
              + first.rows()
              + " rows and "
              + owner.name()
              + " has "
              + owner.rows()
              + ", but a split by columns needs the same rows; for the same columns use "
              + Setting.SPLIT.to("rows"));
    }
    if (split == Split.ROWS && owner.columns().size() != first.columns().size()) {
      throw new BadInputException(
          first.name()
              + " has "
              + first.columns().size()
              + " columns and "
              + owner.name()
              + " has "
              + owner.columns().size()
              + ", but a split by rows needs the same columns");
    }
  }

  private static void requireSameNames(List<Declaration> owners) {
    Declaration model = namedOwner(owners);
    for (Declaration owner : owners) {
      for (int column = 0; column < owner.columnNames().size(); column++) {
        String name = owner.columnNames().get(column);
        String expected = model.columnNames().get(column);
        if (!fold(name).equals(fold(expected))) {
          throw new BadInputException(
              "column "
                  + (column + 1)
                  + " is \""
                  + expected
                  + "\" in "
                  + model.name()
                  + " but \""
                  + name
                  + "\" in "
                  + owner.name()
                  + "; a split by rows needs the same columns in"
                  + " the same order, so select them to match");
        }
      }
    }
  }

  private static Declaration namedOwner(List<Declaration> owners) {
    for (Declaration owner : owners) {
      if (!owner.columnNames().isEmpty()) {
        return owner;
      }
    }
    return owners.get(0);
  }

  /** Refuses a regression that no values of these shapes could solve. */
  public static void requireSolvable(
      List<Declaration> owners, Split split, boolean intercept, BigDecimal ridge) {
    int terms = names(owners, split).size() - (intercept ? 0 : 1);
    LeastSquares.requireSolvable(terms, ridge, rows(owners, split));
  }

  /** The number of rows in the joint table. */
  public static long rows(List<Declaration> owners, Split split) {
    return split == Split.ROWS
        ? owners.stream().mapToLong(Declaration::rows).sum()
        : owners.get(0).rows();
  }

  /** The joint table's column names. One that is taken gets its owner's name in front. */
  public static List<String> names(List<Declaration> owners, Split split) {
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>(Set.of(INTERCEPT));
    for (Declaration owner : split == Split.ROWS ? List.of(namedOwner(owners)) : owners) {
      for (int column = 0; column < owner.columns().size(); column++) {
        String name = owner.columnNames().isEmpty() ? "" : owner.columnNames().get(column);
        name = name.isBlank() ? "column" + (names.size() + 1) : name;
        while (!taken.add(fold(name))) {
          name = owner.name() + "." + name;
        }
        names.add(name);
      }
    }
    return names;
  }

  /** Finds a column by its name, whatever the case, or by its number from 1. */
  static int find(List<String> names, String wanted, String role) {
    for (int column = 0; column < names.size(); column++) {
      if (fold(names.get(column)).equals(fold(wanted))) {
        return column;
      }
    }
    for (int column = 0; column < names.size(); column++) {
      if (wanted.strip().equals(String.valueOf(column + 1))) {
        return column;
      }
    }
    throw new BadInputException(
        role + " \"" + wanted + "\" is not a column; the columns are " + String.join(", ", names));
  }

  static boolean same(String name, String other) {
    return fold(name).equals(fold(other));
  }

  private static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }
}
