package org.agecmpc.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private static final int[] PRIMES = {3, 65521, 4194301};
  private static final int[] INT_PRIMES = {65537, 131071, 262147, 1048573, 2097169, 4194301};
  private static final int[] SIZES = {1, 2, 3, 7, 8, 9, 15, 16, 17, 33};

  private final Random random = new Random(1);

  static List<Kernel> kernels() {
    return List.of(new ScalarKernel(), new VectorKernel());
  }

  /** The entry point of the JVMs that {@link #kernelsAgreeAtEveryVectorWidth} starts. */
  public static void main(String[] args) {
    KernelTest test = new KernelTest();
    test.productsMatchLongArithmeticAtAwkwardSizes(new VectorKernel());
    test.combinationsMatchLongArithmetic(new VectorKernel());
    test.entryWiseProductsMatchLongArithmetic(new VectorKernel());
    test.sumsMatchLongArithmetic(new VectorKernel());

    System.out.print("bits=" + VectorLoops.DOUBLES.vectorBitSize());
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void entryWiseProductsMatchLongArithmetic(Kernel kernel) {
    for (int prime : PRIMES) {
      int half = prime / 2;
      for (int length : new int[] {0, 1, 7, 33, 2051}) {
        int[] a = random.ints(length, -half, half + 1).toArray();
        int[] b = random.ints(length, -half, half + 1).toArray();
        for (int i = 0; i < Math.min(4, length); i++) {
          a[i] = i < 2 ? half : -half;
          b[i] = i % 2 == 0 ? half : -half;
        }
        int[] expected = new int[length + 5];
        for (int i = 0; i < length; i++) {
          expected[3 + i] = Math.floorMod((long) a[i] * b[i] + half, prime) - half;
        }
        int[] found = new int[length + 5];
        kernel.multiply(new Field(prime), a, b, found, 3, length);
        assertThat(found).isEqualTo(expected);
      }
    }
  }

  @Test
  void theVectorKernelIsTheOneChosen() {
    assertThat(Kernels.name()).isEqualTo("vector");
    assertThat(Kernels.forLength(1000)).isInstanceOf(VectorKernel.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 256, 512})
  void kernelsAgreeAtEveryVectorWidth(int bits) throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Dagecmpc.vectorBits=" + bits,
                "-cp",
                System.getProperty("java.class.path"),
                KernelTest.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(jvm.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(output).endsWith("bits=" + bits);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void productsMatchLongArithmeticAtAwkwardSizes(Kernel kernel) {
    for (int rows : SIZES) {
      for (int columns : SIZES) {
        checkProduct(kernel, 1 << 20, SIZES[random.nextInt(SIZES.length)], rows, columns, false);
      }
    }
    checkProduct(kernel, 1 << 20, 3, 1031, 133, false);
    checkProduct(kernel, 1 << 20, 1025, 9, 17, false);
    checkProduct(kernel, 1 << 20, 2, 5, 515, false);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void theLargestResiduesStayExactInDeepProducts(Kernel kernel) {
    checkProduct(kernel, 1 << 20, 5000, 8, 16, true);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void strassenMatchesLongArithmeticOnRaggedShapes(Kernel kernel) {
    checkProduct(kernel, 32, 128, 128, 128, false);
    checkProduct(kernel, 32, 67, 131, 97, false);
    checkProduct(kernel, 32, 33, 32, 63, true);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void thinFactorsAndEdgesMatchLongArithmetic(Kernel kernel) {
    checkProduct(kernel, 1 << 20, 37, 3, 300, true);
    checkProduct(kernel, 1 << 20, 37, 300, 2, false);
    checkProduct(kernel, 128, 130, 515, 513, false);
  }

  @Test
  void productsSplitAcrossCoresMatchLongArithmetic() {
    checkProduct(new VectorKernel(), 1 << 20, 210, 203, 205, false);
  }

  private void checkProduct(
      Kernel kernel, int threshold, int depth, int rows, int columns, boolean extreme) {
    Field field = new Field(extreme ? 4194301 : PRIMES[random.nextInt(PRIMES.length)]);
    int[] a = residues(field, depth * rows, extreme);
    int[] b = residues(field, depth * columns, extreme);
    int[] c = residues(field, rows * columns, extreme);
    int[] expected = new int[c.length];
    for (int cell = 0; cell < c.length; cell++) {
      long sum = c[cell];
      for (int k = 0; k < depth; k++) {
        sum += (long) a[k * rows + cell / columns] * b[k * columns + cell % columns];
      }
      expected[cell] = balanced(sum, field);
    }
    new Strassen(kernel, field, threshold)
        .multiplyAdd(
            new Window(a, 0, rows),
            new Window(b, 0, columns),
            new Window(c, 0, columns),
            depth,
            rows,
            columns);
    assertThat(Arrays.mismatch(c, expected))
        .as("%s: %d deep, %dx%d", field, depth, rows, columns)
        .isEqualTo(-1);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void combinationsMatchLongArithmetic(Kernel kernel) {
    for (int count : new int[] {0, 1, 2, 7, 1024, 1025, 2500}) {
      for (int length : count > 7 ? new int[] {51} : new int[] {1, 31, 32, 33, 1041}) {
        for (boolean extreme : new boolean[] {false, true}) {
          Field field = new Field(extreme ? 4194301 : PRIMES[random.nextInt(PRIMES.length)]);
          int[] weights = residues(field, count, extreme);
          int[] offsets = random.ints(count, 0, 4).toArray();
          int[][] terms = new int[count][];
          Arrays.setAll(terms, k -> residues(field, length + 3, extreme));
          int[] out = new int[length + 1];
          kernel.combine(field, weights, terms, offsets, out, 1, length);
          for (int i = 0; i < length; i++) {
            long sum = 0;
            for (int k = 0; k < count; k++) {
              sum += (long) weights[k] * terms[k][offsets[k] + i];
            }
            assertThat(out[i + 1]).isEqualTo(balanced(sum, field));
          }
        }
      }
    }
  }

  @Test
  void combinationsInIntsNeverOverflowAtEitherEndOfThePrimesOrOfTheCells() {
    int edge = 1 << 22;
    for (int trial = 0; trial < 600; trial++) {
      Field field = new Field(INT_PRIMES[random.nextInt(INT_PRIMES.length)]);
      int half = field.prime() / 2;
      int count = 1 + trial % 7;
      int[] weights = new int[count];
      for (int k = 0; k < count; k++) {
        weights[k] = trial % 3 == 0 ? random.nextInt(-half, half) : half - trial;
      }
      int[][] terms = new int[count][1500];
      for (int[] term : terms) {
        Arrays.setAll(term, i -> random.nextInt(-edge, edge));
        // The low bits, which the estimate ignores, are all set.
        for (int i = 0; i < 300; i++) {
          term[i] = edge - 1 - 256 * i;
          term[300 + i] = 255 - edge + 256 * i;
        }
      }
      if (trial % 5 == 0) {
        terms[count - 1][1400] = random.nextInt();
      }
      int[] expected = new int[1500];
      for (int i = 0; i < expected.length; i++) {
        long sum = 0;
        for (int k = 0; k < count; k++) {
          sum += (long) weights[k] * terms[k][i];
        }
        expected[i] = balanced(sum, field);
      }
      new ScalarKernel().combine(field, weights, terms, new int[count], terms[0], 0, 1500);
      assertThat(Arrays.mismatch(terms[0], expected)).isEqualTo(-1);
    }
  }

  @Test
  void combinationsOfWholeArraysMatchLongArithmeticAtTheEndsOfTheResidues() {
    for (int trial = 0; trial < 800; trial++) {
      Field field = new Field(INT_PRIMES[random.nextInt(INT_PRIMES.length)]);
      int half = field.prime() / 2;
      int count = 1 + trial % 3;
      int length = 1 + random.nextInt(4200);
      int[] weights = residues(field, count, trial % 5 == 0);
      int[][] terms = new int[count][];
      Arrays.setAll(terms, k -> residues(field, length, random.nextInt(4) == 0));
      int[] expected = new int[length];
      weights[0] = trial % 4 < 2 ? 1 : weights[0];
      for (int i = 0; i < length; i++) {
        long rest = 0;
        for (int k = 1; k < count; k++) {
          rest += (long) weights[k] * terms[k][i];
        }
        if (weights[0] == 1) {
          // The sum then lies at a tie, or next to it.
          terms[0][i] = balanced(half + i % 4 - 1 - rest, field);
        }
        expected[i] = balanced(rest + (long) weights[0] * terms[0][i], field);
      }
      int[] out = random.ints(length).toArray();
      IntCombination.combineWhole(field, weights, terms, out, length);
      assertThat(Arrays.mismatch(out, expected)).isEqualTo(-1);
    }
  }

  /** A second form of a residue would tell a worker something about the sum that it came from. */
  @Test
  void largeSumsNextToATieGetTheOneBalancedForm() {
    Field field = new Field(4194301);
    int half = field.prime() / 2;
    int[] weights = new int[1024];
    Arrays.fill(weights, half);
    weights[0] = 1;
    int[][] terms = new int[weights.length][512];
    int[] expected = new int[512];
    for (int i = 0; i < expected.length; i++) {
      long sum = 0;
      for (int k = 1; k < weights.length; k++) {
        terms[k][i] = half - random.nextInt(1000);
        sum += (long) half * terms[k][i];
      }
      expected[i] = i % 2 == 0 ? half : -half;
      terms[0][i] = balanced(expected[i] - sum, field);
    }
    int[] out = new int[expected.length];
    new VectorKernel().combine(field, weights, terms, new int[weights.length], out, 0, out.length);
    assertThat(out).isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void sumsMatchLongArithmetic(Kernel kernel) {
    for (int prime : PRIMES) {
      for (int columns : new int[] {1, 16, 17, 1043}) {
        Field field = new Field(prime);
        int[] a = residues(field, 2 * columns, false);
        int[] b = residues(field, 2 * columns, false);
        int[] c = new int[a.length];
        boolean subtract = random.nextBoolean();
        kernel.add(
            field,
            new Window(a, 0, columns),
            new Window(b, 0, columns),
            subtract,
            new Window(c, 0, columns),
            2,
            columns);
        for (int i = 0; i < c.length; i++) {
          assertThat(c[i]).isEqualTo(balanced(subtract ? a[i] - b[i] : a[i] + b[i], field));
        }
      }
    }
  }

  private int[] residues(Field field, int length, boolean extreme) {
    int half = field.prime() / 2;
    return random.ints(length, extreme ? half - 2 : -half, half + 1).toArray();
  }

  private static int balanced(long value, Field field) {
    int rest = Math.floorMod(value, field.prime());
    return rest > field.prime() / 2 ? rest - field.prime() : rest;
  }
}
