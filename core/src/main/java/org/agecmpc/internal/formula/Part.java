package org.agecmpc.internal.formula;

import java.util.List;
import java.util.Optional;

/**
 * What a term of a formula is a product of: a column, its levels, or a polynomial in columns.
 *
 * @param levels whether it stands in {@code C()}
 * @param value from the numbers of its columns
 */
record Part(String name, List<String> columns, boolean levels, Optional<Arithmetic.Value> value) {
  static Part column(String name, boolean levels) {
    return new Part(name, List.of(name), levels, Optional.empty());
  }

  /** The same for all spellings. */
  String key() {
    return (levels ? "C " : value.isPresent() ? "I " : "  ") + Formula.fold(name);
  }
}
