package org.agecmpc.internal.field;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;

/** Chooses the kernel, once: the Vector API where the JVM has it, and scalar code otherwise. */
public final class Kernels {
  /** Shorter loops stay scalar, so that a tiny job never pays for loading the Vector API. */
  private static final int SHORTEST_VECTOR_LOOP = 64;

  private static final String MODULE = "jdk.incubator.vector";
  private static final Kernel SCALAR = new ScalarKernel();

  /**
   * The multiply-adds that scalar code may still spend on linear combinations: about as long as
   * loading and compiling the vector loops takes. A source or a master with less work never does.
   */
  private static final AtomicLong SCALAR_ALLOWANCE = new AtomicLong(1 << 28);

  private Kernels() {}

  /** The kernel for all but the shortest loops: "vector" or "scalar". */
  public static String name() {
    return Chosen.KERNEL instanceof ScalarKernel ? "scalar" : "vector";
  }

  static Kernel forLength(long length) {
    return length < SHORTEST_VECTOR_LOOP ? SCALAR : Chosen.KERNEL;
  }

  /** The kernel for a linear combination of some terms. */
  static Kernel forSum(int terms, int length) {
    boolean cheap =
        SCALAR_ALLOWANCE.get() > 0 && SCALAR_ALLOWANCE.addAndGet(-(terms + 2L) * length) > 0;
    return cheap ? SCALAR : forLength(length);
  }

  /**
   * The same for residues. With few terms, the vector kernel is not worth loading at any length.
   */
  static Kernel forCombination(Field field, int terms, int length) {
    boolean few = terms <= 3 && IntCombination.suits(field) && SCALAR_ALLOWANCE.get() > 0;
    return few ? SCALAR : forSum(terms, length);
  }

  private static final class Chosen {
    static final Kernel KERNEL = choose();
  }

  private static Kernel choose() {
    SCALAR_ALLOWANCE.set(0);
    if ("scalar".equals(System.getProperty("agecmpc.kernel"))) {
      return SCALAR;
    }
    try {
      if (!hasFusedMultiplyAdd()) {
        System.err.println(
            "age-cmpc: warning: using the slow scalar kernel, since this processor or virtual"
                + " machine has no fused multiply-add.");
        return SCALAR;
      }
      loadModule();
      return Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
          .asSubclass(Kernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      System.err.println(
          "age-cmpc: warning: using the slow scalar kernel. The vector kernel needs the JVM flag"
              + " --add-modules="
              + MODULE
              + " and a processor with vectors of 128 bits or more.");
      return SCALAR;
    }
  }

  /**
   * Without the instruction, the JVM emulates it with BigDecimal. The emulation drops a NaN's
   * payload and most processors keep it, which spares them the slow question to the JVM.
   */
  private static boolean hasFusedMultiplyAdd() {
    long marked = Double.doubleToRawLongBits(Double.NaN) | 1;
    if (Double.doubleToRawLongBits(Math.fma(Double.longBitsToDouble(marked), 1, 1)) == marked) {
      return true;
    }
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException notHotSpot) {
      return false;
    }
  }

  /**
   * Loads the module late, which the command's manifest permits. Naming it on the command line
   * would print a warning and switch off the JVM's archived module graph on every start.
   */
  private static void loadModule() throws ReflectiveOperationException {
    if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
    }
  }
}
