package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sum of terms. Sharing is linear, so each party shares the terms that it has, and a worker adds
 * up what it receives.
 */
public record Linear(int rows, int columns, List<Term> terms) {
  public static Linear of(Atom atom, boolean transposed, int rows, int columns) {
    Term whole = new Term(atom, transposed, BigDecimal.ONE, 0, 0, rows, columns);
    return new Linear(rows, columns, List.of(whole));
  }

  /** Whether every party can form it alone. */
  public boolean isPublic() {
    return terms.stream().allMatch(Term::isPublic);
  }

  public boolean hasNoise() {
    return terms.stream().anyMatch(term -> term.atom() instanceof Atom.Noise);
  }

  Linear times(BigDecimal factor) {
    List<Term> scaled = new ArrayList<>();
    for (Term term : terms) {
      scaled.add(term.times(factor));
    }
    return new Linear(rows, columns, scaled);
  }

  /** Adds another matrix with its corner at (row, column), growing to hold it. */
  Linear plus(Linear other, int row, int column) {
    List<Term> all = new ArrayList<>(terms);
    for (Term term : other.terms) {
      all.add(term.moved(row, column));
    }
    return new Linear(
        Math.max(rows, row + other.rows), Math.max(columns, column + other.columns), all);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Linear that
        && rows == that.rows
        && columns == that.columns
        && terms.equals(that.terms);
  }

  @Override
  public int hashCode() {
    return Objects.hash(rows, columns, terms);
  }
}
