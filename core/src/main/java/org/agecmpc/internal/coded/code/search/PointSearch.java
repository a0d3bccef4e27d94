package org.agecmpc.internal.coded.code.search;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Polynomials;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.code.proof.Proofs;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/** Finds primes, and points that pass {@link Proofs}: the same ones on every machine. */
public final class PointSearch {
  /** Every prime is above this, so that a 16-bit number is its own residue. */
  public static final int SMALLEST_PRIME = 1 << 16;

  /** The most ratios to try in one field. */
  private static final int RATIOS = 32;

  private PointSearch() {}

  /** Returns the next field down that has roots of unity of this order (any, for 0), or null. */
  public static @Nullable Field fieldBelow(int below, int cycle) {
    int step = Math.max(1, cycle);
    for (int prime = (below - 2) / step * step + 1; prime > SMALLEST_PRIME; prime -= step) {
      if (Field.isPrime(prime)) {
        return new Field(prime);
      }
    }
    return null;
  }

  /**
   * Returns so many fields, largest first, whose primes multiply to more than the range and have
   * the fewest bits for that; or none, if all would need 22. Each lies just below a power of two,
   * where almost every random word is a residue.
   *
   * @param cycle the order of the roots of unity that each must have, or 0
   */
  public static List<Field> narrowFields(BigInteger range, int count, int cycle) {
    int fewest = Integer.numberOfTrailingZeros(SMALLEST_PRIME) + 1;
    int most = Integer.numberOfTrailingZeros(Field.LIMIT);
    for (int bits = Math.max(range.bitLength(), fewest * count); bits < most * count; bits++) {
      List<Field> fields = new ArrayList<>();
      BigInteger product = BigInteger.ONE;
      int below = Field.LIMIT;
      for (int k = 0; k < count; k++) {
        int width = bits / count + (k < bits % count ? 1 : 0);
        Field field = fieldBelow(Math.min(below, 1 << width), cycle);
        if (field == null) {
          break;
        }
        fields.add(field);
        below = field.prime();
        product = product.multiply(BigInteger.valueOf(below));
      }
      if (fields.size() == count && product.compareTo(range) > 0) {
        return fields;
      }
    }
    return List.of();
  }

  /** Returns points 1, α, α², ... for the first ratio α that passes, or null. */
  public static @Nullable Points find(
      Field field, DegreeTable table, int workers, Privacy privacy) {
    int units = field.prime() - 1;
    int cycle = table.cycle();
    if (workers > units || (cycle > 0 && units % cycle != 0)) {
      return null;
    }
    boolean exhaustive = privacy == Privacy.EXHAUSTIVE;
    boolean minors = exhaustive || Proofs.decodingMinors(table, workers - table.workers()) > 0;
    // Only minors depend on more than the order of α, and all q-th roots are powers of any such α.
    int root = 1;
    for (int tries = minors && cycle == 0 ? RATIOS : 1; tries > 0; tries--) {
      root = primitiveAbove(field, root);
      if (root > units) {
        break;
      }
      Points points = powers(field, root, cycle, workers);
      if (Proofs.hides(points, table.maskA(), cycle, exhaustive)
          && Proofs.hides(points, table.maskB(), cycle, exhaustive)
          && Proofs.decodes(points, table)) {
        return points;
      }
    }
    return null;
  }

  /** Returns the powers of a primitive root, or with a cycle, of its power that has that order. */
  static Points powers(Field field, int root, int cycle, int count) {
    int ratio = field.power(root, cycle == 0 ? 1 : (field.prime() - 1) / cycle);
    return new Points(field, Polynomials.powers(field, ratio, Exponents.upTo(count)));
  }

  /** Returns the next primitive root, or p if there is no more. */
  static int primitiveAbove(Field field, int above) {
    int root = above + 1;
    while (root < field.prime() && !isPrimitive(field, root)) {
      root++;
    }
    return root;
  }

  private static boolean isPrimitive(Field field, int candidate) {
    int units = field.prime() - 1;
    int rest = units;
    for (int factor = 2; factor * factor <= rest; factor++) {
      if (rest % factor == 0 && field.power(candidate, units / factor) == 1) {
        return false;
      }
      while (rest % factor == 0) {
        rest /= factor;
      }
    }
    return rest == 1 || field.power(candidate, units / rest) != 1;
  }
}
