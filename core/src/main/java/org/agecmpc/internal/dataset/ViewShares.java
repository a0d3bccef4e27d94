package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.StoredShares;

/** One worker's shares of some formulas, which it forms as they are read. */
final class ViewShares implements StoredShares {
  private static final int CELLS_PER_READ = 1 << 17;

  /**
   * Some neighbouring columns in some primes.
   *
   * @param first the column of the schema that it starts with; {@link Formula#ONE} for a mask
   */
  record Slab(int first, List<Field> fields, StoredShares shares) {
    boolean has(Field field) {
      return fields.stream().anyMatch(own -> own.prime() == field.prime());
    }
  }

  private final int rows;
  private final boolean masked;
  private final List<Formula> formulas;
  private final List<Slab> slabs;

  /** Whether the formulas are just the columns of the first slab. */
  private final boolean whole;

  /** The slabs must hold each used column once in every prime that is read. */
  ViewShares(int rows, boolean masked, List<Formula> formulas, List<Slab> slabs) {
    this.rows = rows;
    this.masked = masked;
    this.formulas = List.copyOf(formulas);
    this.slabs = List.copyOf(slabs);
    Slab first = slabs.get(0);
    this.whole =
        formulas.size() == first.shares.columns()
            && IntStream.range(0, formulas.size())
                .allMatch(at -> formulas.get(at).equals(Formula.of(first.first + at)));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return formulas.size();
  }

  @Override
  public void residues(Field field, int firstRow, int count, int[] into) {
    int width = formulas.size();
    if (whole && slabs.get(0).has(field)) {
      slabs.get(0).shares.residues(field, firstRow, count, into);
      return;
    }
    for (int column = 0; column < width; column++) {
      // A public number is its own share.
      BigDecimal constant = masked ? null : formulas.get(column).weights().get(Formula.ONE);
      Loops.fill(constant == null ? 0 : field.reduce(constant), into, column, width, count);
    }
    List<Slab> present = slabs.stream().filter(slab -> slab.has(field)).toList();
    if (present.isEmpty() && slabs.stream().anyMatch(slab -> !terms(slab, field).isEmpty())) {
      throw new IllegalArgumentException("there are no shares in " + field);
    }
    present.forEach(slab -> add(slab, field, firstRow, count, into));
  }

  private record Term(int from, int to, int weight, boolean alone) {}

  private List<Term> terms(Slab slab, Field field) {
    List<Term> terms = new ArrayList<>();
    for (int to = 0; to < formulas.size(); to++) {
      Map<Integer, BigDecimal> weights = formulas.get(to).weights();
      for (Map.Entry<Integer, BigDecimal> term : weights.entrySet()) {
        int from = term.getKey() - slab.first;
        if (from >= 0 && from < slab.shares.columns()) {
          terms.add(new Term(from, to, field.reduce(term.getValue()), weights.size() == 1));
        }
      }
    }
    return terms;
  }

  private void add(Slab slab, Field field, int firstRow, int count, int[] into) {
    List<Term> terms = terms(slab, field);
    int stored = slab.shares.columns();
    int width = formulas.size();
    int step = Math.min(count, Math.max(1, CELLS_PER_READ / stored));
    int[] cells = new int[step * stored];
    for (int done = 0; done < count; done += step) {
      int some = Math.min(step, count - done);
      slab.shares.residues(field, firstRow + done, some, cells);
      for (Term term : terms) {
        int at = done * width + term.to;
        if (term.alone && term.weight == 1) {
          Loops.copy(cells, term.from, stored, into, at, width, some);
        } else {
          for (int row = 0; row < some; row++, at += width) {
            into[at] =
                field.reduce(into[at] + (long) term.weight * cells[row * stored + term.from]);
          }
        }
      }
    }
  }

  private static final class Loops {
    static void fill(int value, int[] into, int at, int step, int rows) {
      for (int row = 0; row < rows; row++) {
        into[at + row * step] = value;
      }
    }

    static void copy(int[] from, int start, int fromStep, int[] to, int at, int toStep, int rows) {
      for (int row = 0; row < rows; row++) {
        to[at + row * toStep] = from[start + row * fromStep];
      }
    }
  }
}
