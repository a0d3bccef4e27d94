package org.agecmpc.internal.coded.code;

import java.util.Arrays;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/** The evaluation point of each worker in one field. Thread-safe. */
public final class Points {
  private final Field field;
  private final int[] points;
  private final boolean geometric;
  private int[] nodes = new int[0];
  private int[] nodeProduct = {1};

  /** Takes over an array of balanced residues. */
  public Points(Field field, int[] points) {
    this.field = field;
    this.points = points;
    boolean powers = points.length > 1 && points[0] == 1 && points[1] != 0;
    for (int n = 2; powers && n < points.length; n++) {
      powers = points[n] == field.multiply(points[n - 1], points[1]);
    }
    this.geometric = powers;
  }

  /** Returns the residues of any integers as points. */
  public static Points reducing(Field field, int[] given) {
    int[] points = new int[given.length];
    for (int n = 0; n < points.length; n++) {
      points[n] = field.reduce(given[n]);
    }
    return new Points(field, points);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Points that
        && field.prime() == that.field.prime()
        && Arrays.equals(points, that.points);
  }

  @Override
  public int hashCode() {
    return field.prime();
  }

  public Field field() {
    return field;
  }

  public int size() {
    return points.length;
  }

  /** Returns the balanced point of a worker, counted from 0. */
  public int point(int worker) {
    return points[worker];
  }

  /**
   * Returns how to read the wanted coefficients off the values at some workers' points.
   *
   * @param workers distinct workers in any order, at least as many as there are exponents
   * @param exponents all that the polynomial may have
   * @param wanted some of those exponents
   */
  public Decoder decoder(int[] workers, int[] exponents, int[] wanted) {
    if (workers.length < exponents.length || Polynomials.repeat(workers).length > 0) {
      throw new IllegalArgumentException(
          "decoding needs " + exponents.length + " distinct workers");
    }
    Decoder decoder = solve(workers, exponents, wanted);
    if (decoder == null) {
      throw new IllegalArgumentException("these workers' points do not decode in " + field);
    }
    return decoder;
  }

  /** Returns whether the points are 1, α, α², and so on. */
  public boolean isGeometric() {
    return geometric;
  }

  public boolean areRootsOfUnity(int order) {
    for (int point : points) {
      if (field.power(point, order) != 1) {
        return false;
      }
    }
    return true;
  }

  public int[] all() {
    return points.clone();
  }

  /** As {@link #decoder} on distinct points, but null where the system is singular. */
  public @Nullable Decoder solve(int[] workers, int[] exponents, int[] wanted) {
    int[] chosen = new int[workers.length];
    for (int n = 0; n < chosen.length; n++) {
      chosen[n] = points[workers[n]];
    }
    // Where both apply, the geometric way is quicker unless it has absent workers to cancel.
    boolean complete = geometric && exponents.length == size();
    if (!complete && Arrays.equals(exponents, Exponents.upTo(exponents.length))) {
      return Interpolation.dense(field, chosen, exponents.length, wanted);
    }
    if (!geometric) {
      return Interpolation.general(field, chosen, exponents, wanted);
    }
    int[] roots = Polynomials.powers(field, points[1], exponents);
    if (Polynomials.repeat(roots).length > 0) {
      return null;
    }
    int[] wantedNodes = Polynomials.powers(field, points[1], wanted);
    Decoder full = Interpolation.geometric(field, product(roots), wantedNodes, size());
    return Interpolation.restrict(field, full, size(), workers);
  }

  /** The one quadratic step of geometric decoding, which every set of workers shares. */
  private synchronized int[] product(int[] roots) {
    if (!Arrays.equals(roots, nodes)) {
      nodeProduct = Polynomials.withRoots(field, roots);
      nodes = roots;
    }
    return nodeProduct;
  }
}
