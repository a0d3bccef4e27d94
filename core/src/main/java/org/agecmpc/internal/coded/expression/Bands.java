package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Cuts sums of terms into bands of rows or columns, at the lines that no term crosses. */
final class Bands {
  /** The lines from first to end − 1. */
  record Band(int first, int end) {
    int length() {
      return end - first;
    }
  }

  private Bands() {}

  static List<Band> ofRows(List<Term> terms) {
    return merge(terms.stream().map(term -> new Band(term.row(), term.row() + term.rows())));
  }

  static List<Band> ofColumns(List<Term> terms) {
    return merge(
        terms.stream().map(term -> new Band(term.column(), term.column() + term.columns())));
  }

  private static List<Band> merge(Stream<Band> spans) {
    List<Band> bands = new ArrayList<>();
    for (Band span : spans.sorted(Comparator.comparingInt(Band::first)).toList()) {
      int last = bands.size() - 1;
      if (last >= 0 && span.first < bands.get(last).end) {
        bands.set(last, new Band(bands.get(last).first, Math.max(span.end, bands.get(last).end)));
      } else {
        bands.add(span);
      }
    }
    return bands;
  }

  /** The terms that lie in a rectangle which none crosses, as a matrix of their own. */
  static Linear cut(Linear form, Band rows, Band columns) {
    List<Term> inside = new ArrayList<>();
    for (Term term : form.terms()) {
      if (term.row() >= rows.first
          && term.row() < rows.end
          && term.column() >= columns.first
          && term.column() < columns.end) {
        inside.add(term.moved(-rows.first, -columns.first));
      }
    }
    return new Linear(rows.length(), columns.length(), inside);
  }
}
