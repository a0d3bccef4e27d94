package org.agecmpc.internal.field;

import org.jspecify.annotations.Nullable;

/**
 * Gets the kernel and the AES instructions compiled while a large job still reads its input. Until
 * then they run a hundred times slower, and many short calls reach the compiler sooner than a few
 * long ones.
 */
public final class WarmUp {
  private static final int CALLS = 2500;
  private static final int LENGTH = 128;
  private static final int SIDE = 16;

  private static @Nullable Thread thread;

  private WarmUp() {}

  /** Starts warming up in the background, once per JVM. */
  public static synchronized Thread start() {
    if (thread == null) {
      thread = Daemons.start("cmpc-warm-up", WarmUp::run);
    }
    return thread;
  }

  /** Only loads AES, in the background. The JDK opens every jar for that, even in a tiny job. */
  public static void loadCipher() {
    Daemons.start("cmpc-preload", WarmUp::drawOnce);
  }

  private static void drawOnce() {
    KeyStream.of(new byte[KeyStream.SEED_BYTES]).bytes(0, 0, new byte[1], 0, 1);
  }

  /** Starts warming up if need be, and waits for the end of it. */
  public static void await() {
    try {
      start().join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void run() {
    Field field = new Field(4194301);
    Kernel kernel = Kernels.forLength(LENGTH);
    Window operand = new Window(new int[SIDE * SIDE], 0, SIDE);
    Window result = new Window(new int[SIDE * SIDE], 0, SIDE);
    int[] weights = {1, 2, 3};
    int[][] terms = {operand.cells(), operand.cells(), operand.cells()};
    int[] offsets = new int[weights.length];
    KeyStream filler = KeyStream.of(new byte[KeyStream.SEED_BYTES]);
    for (int call = 0; call < CALLS; call++) {
      filler.residues(field, call, 0, operand.cells(), 0, SIDE);
      kernel.combine(field, weights, terms, offsets, result.cells(), 0, LENGTH);
      kernel.add(field, operand, result, call % 2 == 0, result, 1, LENGTH);
      kernel.multiplyAdd(field, operand, operand, result, SIDE / 2, SIDE / 2, SIDE);
    }
  }
}
