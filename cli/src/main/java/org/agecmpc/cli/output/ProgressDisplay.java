package org.agecmpc.cli.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.party.PartyId;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, which appears only on a terminal and once the work is long. */
public final class ProgressDisplay implements AutoCloseable {
  private static final long PATIENCE_NANOS = 700_000_000;
  private static final int STEPS = 100;
  private static final int WIDTH = 76;

  /**
   * The launcher tests standard error itself; Java can only ask about input and output together.
   */
  private final boolean terminal = Boolean.getBoolean("agecmpc.terminal");

  private final long start = System.nanoTime();
  private @Nullable ProgressBar bar;

  private String task = "";

  /** Hears of the master's new stage. Each iteration of a fit gets a line, in a log too. */
  public synchronized void begin(String stage) {
    if (Logistic.isIteration(stage)) {
      close();
      System.err.println("cmpc: " + stage);
    }
  }

  /** Hears of a party's progress in a run on one machine, of which it shows the first worker's. */
  public void hear(PartyId party, String stage, double fraction) {
    if (party.equals(PartyId.worker(0))) {
      update(stage, fraction);
    } else if (party.equals(PartyId.MASTER) && fraction == 0) {
      begin(stage);
    }
  }

  /** Shows how much of a stage is done. A new stage gets a new bar. */
  public synchronized void update(String stage, double fraction) {
    if (!stage.equals(task)) {
      close();
      task = stage;
    }
    if (bar == null && terminal && System.nanoTime() - start > PATIENCE_NANOS) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(STEPS)
              .startsFrom((long) (fraction * STEPS), Duration.ofNanos(System.nanoTime() - start))
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setConsumer(new ConsoleProgressBarConsumer(screen(), WIDTH))
              .clearDisplayOnFinish()
              .build();
    }
    if (bar != null) {
      bar.stepTo((long) (fraction * STEPS));
    }
  }

  /** A bar moves the cursor, which no message on {@code System.err} may. */
  private static PrintStream screen() {
    return new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }
}
