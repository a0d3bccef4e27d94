package org.agecmpc.bench;

import java.util.List;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.Kernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One n×n product modulo a 22-bit prime, on as many cores as agecmpc.threads allows. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 2)
@Measurement(iterations = 3)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
public class KernelBenchmark {
  @Param({"2048", "4096"})
  public int n;

  private final Field field = new Field(4194301);
  private final Block a = new Block();
  private final Block b = new Block();
  private final Block c = new Block();

  @Setup
  public void fill() {
    if (!Kernels.name().equals("vector")) {
      throw new IllegalStateException("the vector kernel is not running");
    }
    for (Block block : List.of(a, b, c)) {
      org.agecmpc.internal.party.Entropy.SECURE
          .ownDraws()
          .residues(field, block.resize(n, n).cells(), 0, n * n);
    }
  }

  @Benchmark
  public Block multiply() {
    Arithmetic.multiplyAdd(field, a, b, c);
    return c;
  }
}
