package org.agecmpc.internal.field;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2D;
import static jdk.incubator.vector.VectorOperators.L2I;
import static org.agecmpc.internal.field.Field.ROUNDER;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector loops beside the tile. Each is a small method that passes no vector to another, since
 * a call that the JIT does not inline would box it.
 *
 * <p>A sum x below 2⁵² is exact in a double, and so is x − round(x/p)·p. The rounding is always to
 * the nearest integer: 1/p is off by at most 2⁻⁵³ of itself, which moves x/p by less than the
 * 1/(2p) that separates it from a tie. So a residue has one form, whatever sum it came from. Adding
 * {@link Field#ROUNDER} leaves it in the low bits of the double.
 */
final class VectorLoops {
  /** The processor's widest vectors, up to 512 bits. Tests ask for each width by the property. */
  static final VectorSpecies<Double> DOUBLES =
      VectorSpecies.of(
          double.class,
          VectorShape.forBitSize(
              Integer.getInteger(
                  "agecmpc.vectorBits",
                  Math.min(512, DoubleVector.SPECIES_PREFERRED.vectorBitSize()))));

  static final int LANES = DOUBLES.length();

  /** The cells of one pass of {@link #combine}. */
  static final int COMBINE_STEP = 4 * LANES;

  /** This many products of residues, and one more residue, stay below 2⁵². */
  static final int MAX_TERMS = 1024;

  /**
   * As many ints as a vector has doubles. It is the only int species in use: a second one mixes the
   * JIT's type profiles, and loops then compile, now and again, to code that boxes every vector.
   */
  private static final VectorSpecies<Integer> HALF =
      VectorSpecies.of(int.class, VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2));

  private VectorLoops() {}

  /** Converts one vector from each of some rows. */
  static void widen(
      int[] cells, int from, int stride, double[] panels, int to, int width, int rows) {
    for (int row = 0; row < rows; row++) {
      IntVector ints = IntVector.fromArray(HALF, cells, from + row * stride);
      ((DoubleVector) ints.convertShape(I2D, DOUBLES, 0)).intoArray(panels, to + row * width);
    }
  }

  /** Adds some sums to c, and reduces: a multiple of the lanes. */
  static void addSums(double[] sums, int from, int[] c, int offset, int length, double prime) {
    DoubleVector reciprocal = DoubleVector.broadcast(DOUBLES, 1 / prime);
    DoubleVector minusPrime = DoubleVector.broadcast(DOUBLES, -prime);
    DoubleVector rounder = DoubleVector.broadcast(DOUBLES, ROUNDER);
    for (int i = 0; i < length; i += LANES) {
      int at = offset + i;
      DoubleVector old =
          (DoubleVector) IntVector.fromArray(HALF, c, at).convertShape(I2D, DOUBLES, 0);
      DoubleVector sum = DoubleVector.fromArray(DOUBLES, sums, from + i).add(old);
      DoubleVector rest =
          sum.fma(reciprocal, rounder).sub(rounder).fma(minusPrime, sum).add(rounder);
      ((IntVector) rest.reinterpretAsLongs().convertShape(L2I, HALF, 0)).intoArray(c, at);
    }
  }

  /** As {@link Kernel#combine}, for the cells from..to−1: a multiple of {@link #COMBINE_STEP}. */
  static void combine(
      double[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int from,
      int to,
      double prime) {
    DoubleVector reciprocal = DoubleVector.broadcast(DOUBLES, 1 / prime);
    DoubleVector minusPrime = DoubleVector.broadcast(DOUBLES, -prime);
    DoubleVector rounder = DoubleVector.broadcast(DOUBLES, ROUNDER);
    for (int i = from; i < to; i += COMBINE_STEP) {
      DoubleVector s0 = DoubleVector.zero(DOUBLES);
      DoubleVector s1 = DoubleVector.zero(DOUBLES);
      DoubleVector s2 = DoubleVector.zero(DOUBLES);
      DoubleVector s3 = DoubleVector.zero(DOUBLES);
      for (int k = 0; k < weights.length; k++) {
        DoubleVector w = DoubleVector.broadcast(DOUBLES, weights[k]);
        int[] term = terms[k];
        int at = offsets[k] + i;
        s0 = w.fma(IntVector.fromArray(HALF, term, at).convertShape(I2D, DOUBLES, 0), s0);
        s1 = w.fma(IntVector.fromArray(HALF, term, at + LANES).convertShape(I2D, DOUBLES, 0), s1);
        s2 =
            w.fma(
                IntVector.fromArray(HALF, term, at + 2 * LANES).convertShape(I2D, DOUBLES, 0), s2);
        s3 =
            w.fma(
                IntVector.fromArray(HALF, term, at + 3 * LANES).convertShape(I2D, DOUBLES, 0), s3);
      }
      s0 = s0.fma(reciprocal, rounder).sub(rounder).fma(minusPrime, s0).add(rounder);
      s1 = s1.fma(reciprocal, rounder).sub(rounder).fma(minusPrime, s1).add(rounder);
      s2 = s2.fma(reciprocal, rounder).sub(rounder).fma(minusPrime, s2).add(rounder);
      s3 = s3.fma(reciprocal, rounder).sub(rounder).fma(minusPrime, s3).add(rounder);
      int at = outOffset + i;
      ((IntVector) s0.reinterpretAsLongs().convertShape(L2I, HALF, 0)).intoArray(out, at);
      ((IntVector) s1.reinterpretAsLongs().convertShape(L2I, HALF, 0)).intoArray(out, at + LANES);
      ((IntVector) s2.reinterpretAsLongs().convertShape(L2I, HALF, 0))
          .intoArray(out, at + 2 * LANES);
      ((IntVector) s3.reinterpretAsLongs().convertShape(L2I, HALF, 0))
          .intoArray(out, at + 3 * LANES);
    }
  }

  /** As {@link Kernel#multiply}, for the cells from..to−1: a multiple of the lanes. */
  static void multiply(int[] a, int[] b, int[] c, int cOffset, int from, int to, double prime) {
    DoubleVector reciprocal = DoubleVector.broadcast(DOUBLES, 1 / prime);
    DoubleVector minusPrime = DoubleVector.broadcast(DOUBLES, -prime);
    DoubleVector rounder = DoubleVector.broadcast(DOUBLES, ROUNDER);
    for (int i = from; i < to; i += LANES) {
      DoubleVector left =
          (DoubleVector) IntVector.fromArray(HALF, a, i).convertShape(I2D, DOUBLES, 0);
      DoubleVector product =
          left.mul(IntVector.fromArray(HALF, b, i).convertShape(I2D, DOUBLES, 0));
      DoubleVector rest =
          product.fma(reciprocal, rounder).sub(rounder).fma(minusPrime, product).add(rounder);
      ((IntVector) rest.reinterpretAsLongs().convertShape(L2I, HALF, 0)).intoArray(c, cOffset + i);
    }
  }

  /** Sets c to a + sign·b, for a multiple of the lanes. */
  static void add(
      int[] a, int aAt, int[] b, int bAt, int sign, int[] c, int cAt, int length, int prime) {
    IntVector primes = IntVector.broadcast(HALF, prime);
    IntVector half = IntVector.broadcast(HALF, prime >> 1);
    IntVector signs = IntVector.broadcast(HALF, sign);
    for (int i = 0; i < length; i += LANES) {
      IntVector sum =
          IntVector.fromArray(HALF, b, bAt + i)
              .mul(signs)
              .add(IntVector.fromArray(HALF, a, aAt + i));
      IntVector over = half.sub(sum).lanewise(ASHR, 31).and(primes);
      IntVector under = half.add(sum).lanewise(ASHR, 31).and(primes);
      sum.sub(over).add(under).intoArray(c, cAt + i);
    }
  }
}
