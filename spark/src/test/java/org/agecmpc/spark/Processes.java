package org.agecmpc.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts named processes, keeps their logs, and ends them and their children. */
final class Processes implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("project.root"));
  static final Duration PATIENCE = Duration.ofMinutes(5);

  /** JVM flags for short work. */
  static final String QUICK_START = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";

  /**
   * JVM flags for long work. A dozen JVMs share the processors, so each optimises only hot code.
   */
  static final String FAST_LOOPS =
      "-XX:+UseSerialGC"
          + " -XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=10000"
          + " -XX:Tier4CompileThreshold=200000 --add-modules=jdk.incubator.vector";

  private final Path directory;
  private final List<Process> started = new ArrayList<>();

  Processes(Path directory) {
    this.directory = directory;
  }

  /** Standard error goes to the log, and standard output is the caller's to read. */
  Process start(String name, Map<String, String> environment, Stream<?> words) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(words.map(String::valueOf).toList())
            .redirectError(directory.resolve(name + ".log").toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    return process;
  }

  /** Waits for a process to end with this code, and returns its log. */
  String finish(String name, Process process, int exit) throws Exception {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(log(name)).isTrue();
    assertThat(process.exitValue()).as(log(name)).isEqualTo(exit);
    return log(name);
  }

  String log(String name) throws IOException {
    return Files.readString(directory.resolve(name + ".log"));
  }

  void awaitLog(String name, Process process, String text) throws Exception {
    await(name + " logs " + text, () -> !process.isAlive() || log(name).contains(text));
    assertThat(log(name)).contains(text);
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      assertThat(Duration.ofNanos(System.nanoTime() - start)).as(what).isLessThan(PATIENCE);
      Thread.sleep(100);
    }
  }

  /** The first of some consecutive loopback ports that are free. */
  static int freePorts(int count) {
    int base = 10_000 + new Random().nextInt(20_000);
    try {
      for (int port = base; port < base + count; port++) {
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
      }
      return base;
    } catch (IOException taken) {
      return freePorts(count);
    }
  }

  @Override
  public void close() {
    for (Process process : started) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
