package org.agecmpc.internal.coded.protocol;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/** One prime of a plan, with the powers of its points that are computed so far. Thread-safe. */
public final class Prime {
  private final Plan plan;
  private final int index;
  private final Points points;
  private final Map<Long, int[]> powers = new ConcurrentHashMap<>();

  private final Map<IntBuffer, Optional<Seeding>> seedings = new ConcurrentHashMap<>();
  private final Map<Atom.Known, int[]> known = new ConcurrentHashMap<>();
  private @Nullable Round round;

  Prime(Plan plan, int index) {
    this.plan = plan;
    this.index = index;
    this.points = plan.points().get(index);
  }

  public Plan plan() {
    return plan;
  }

  public int index() {
    return index;
  }

  public Field field() {
    return points.field();
  }

  Points points() {
    return points;
  }

  /** The round of these members. Workers in one process share it, and so its weights. */
  synchronized Round round(int[] members) {
    if (round == null || !Arrays.equals(round.members(), members)) {
      round = new Round(this, members);
    }
    return round;
  }

  int power(int worker, int exponent) {
    return field().power(points.point(worker), exponent);
  }

  /** A worker's point raised to each exponent of a sharing: data, then masks. */
  int[] powers(Sharing sharing, int worker) {
    return powers.computeIfAbsent(
        (long) sharing.id() * points.size() + worker,
        key -> Arrays.stream(sharing.coding().exponents()).map(e -> power(worker, e)).toArray());
  }

  /** A worker's point raised to each exponent of a sharing's data. */
  int[] dataPowers(Sharing sharing, int worker) {
    return Arrays.copyOf(powers(sharing, worker), sharing.coding().data.length);
  }

  Optional<Seeding> seeding(Sharing sharing, int[] workers) {
    int[] exponents = sharing.coding().masks;
    int[] both = Arrays.copyOf(exponents, exponents.length + workers.length);
    System.arraycopy(workers, 0, both, exponents.length, workers.length);
    return seedings.computeIfAbsent(
        IntBuffer.wrap(both), key -> Seeding.of(this, exponents, workers));
  }

  /** Writes some rows of a public term's atom. */
  void readPublic(Term term, int firstRow, int rows, int[] into) {
    int columns = term.columns();
    if (term.atom() instanceof Atom.Known atom) {
      int[] cells = known.computeIfAbsent(atom, unused -> residues(atom.matrix()));
      for (int cell = 0; cell < rows * columns; cell++) {
        int row = firstRow + cell / columns;
        int column = cell % columns;
        into[cell] = cells[term.transposed() ? column * term.rows() + row : row * columns + column];
      }
      return;
    }
    Arrays.fill(into, 0, rows * columns, term.atom() instanceof Atom.Ones ? 1 : 0);
    for (int row = 0; term.atom() instanceof Atom.Identity && row < rows; row++) {
      into[row * columns + firstRow + row] = 1;
    }
  }

  private int[] residues(Matrix matrix) {
    int columns = matrix.columns();
    int[] cells = new int[matrix.rows() * columns];
    Arrays.setAll(
        cells, at -> field().reduce(matrix.get(at / columns, at % columns).stripTrailingZeros()));
    return cells;
  }
}
