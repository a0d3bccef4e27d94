package org.agecmpc.internal.dataset;

import java.util.List;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;

/**
 * A column of a data set, with what its owners check before they publish.
 *
 * @param attribute of the type {@link Type.Key} if the column only serves in keys
 * @param negative whether a number may be below zero
 * @param rounded whether numbers are rounded to the column's decimals, or times to their day
 * @param words for a {@link Type.Bool}, its levels as a category: that of 0, and then that of 1
 */
public record DatasetColumn(
    Attribute attribute, boolean negative, boolean rounded, List<String> words) {

  /** The words of a column of zeros and ones. */
  public static final List<String> DIGITS = List.of("0", "1");

  public DatasetColumn {
    words = List.copyOf(words);
  }

  public String name() {
    return attribute.name();
  }

  public Type type() {
    return attribute.type();
  }
}
