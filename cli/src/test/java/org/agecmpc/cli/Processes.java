package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agecmpc.internal.net.client.ClusterStatus;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;

/** A trial cluster whose parties are real processes on loopback. */
final class Processes implements AutoCloseable {
  /** The tests' own JVM verifies the same classes. */
  private static final String QUICK_START =
      "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dagecmpc.kernel=scalar -XX:-PrintWarnings"
          + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  final Path directory;
  final Path cluster;
  private final int workers;
  private final int basePort;
  private int heap = 128;
  private final Map<Integer, Process> running = new HashMap<>();
  private final List<Process> started = new ArrayList<>();

  Processes(Path directory, int workers, int patience) throws Exception {
    this.directory = directory;
    this.cluster = directory.resolve("cluster.toml");
    this.workers = workers;
    this.basePort = freePorts(workers + 1);
    Invocation init =
        Invocation.cmpc(
            "cluster init --sources a,b,c --workers " + workers + " --base-port " + basePort,
            directory);
    assertThat(init.exit()).as(init.err()).isZero();
    Files.writeString(cluster, "patience = " + patience + "\n" + Files.readString(cluster));
  }

  static int freePorts(int count) {
    int base = 10_000 + new Random().nextInt(20_000);
    List<ServerSocket> held = new ArrayList<>();
    try {
      while (held.size() < count) {
        held.add(new ServerSocket(base + held.size(), 1, InetAddress.getLoopbackAddress()));
      }
    } catch (IOException taken) {
      base = freePorts(count);
    }
    for (ServerSocket socket : held) {
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return base;
  }

  /**
   * Starts a command as a party. Its standard error goes to NAME.log, and its output to NAME.out.
   */
  Process spawn(String name, Object... words) throws IOException {
    // A crowd of JVMs must not starve a test beside it whose cluster has little patience.
    List<String> line = new ArrayList<>(workers > 8 ? List.of("nice", "-n", "10") : List.of());
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(List.of(QUICK_START.split(" ")));
    line.add("-Xmx" + heap + "m");
    line.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Stream.of(words).map(String::valueOf).forEach(line::add);
    line.addAll(List.of("--cluster", cluster.toString(), "--name", name));
    Process process =
        new ProcessBuilder(line)
            .redirectError(directory.resolve(name + ".log").toFile())
            .redirectOutput(directory.resolve(name + ".out").toFile())
            .start();
    started.add(process);
    return process;
  }

  Invocation finish(String name, Process process) throws Exception {
    assertThat(process.waitFor(180, TimeUnit.SECONDS)).isTrue();
    return new Invocation(
        process.exitValue(), Files.readString(directory.resolve(name + ".out")), log(name));
  }

  String log(String name) throws IOException {
    return Files.readString(directory.resolve(name + ".log"));
  }

  /**
   * Runs a command as a party in this JVM, which is quicker where its own death is not the test.
   */
  Invocation call(String name, String line, Object... more) {
    return Invocation.cmpc(
        line,
        Stream.concat(Stream.of(more), Stream.of("--cluster", cluster, "--name", name)).toArray());
  }

  /** Gives the parties that start from now on this much heap. */
  void heap(int mebibytes) {
    heap = mebibytes;
  }

  /** Starts the workers that are not running, and waits until all answer. w1 serves metrics. */
  void revive() throws Exception {
    for (int n = 1; n <= workers; n++) {
      if (!running.containsKey(n)) {
        running.put(
            n,
            n == 1
                ? spawn("w1", "worker", "--metrics-port", basePort + workers)
                : spawn("w" + n, "worker"));
      }
    }
    for (int n = 1; n <= workers; n++) {
      String name = "w" + n;
      await(name + " listens", () -> log(name).contains("listening on"));
    }
    assertThat(ClusterStatus.take(identity("a"), Duration.ofMinutes(2)).failures()).isEmpty();
  }

  Identity identity(String name) {
    return Identity.read(Membership.read(cluster), name, Identity.defaultKeyFile(cluster, name));
  }

  void kill(int worker) {
    running.remove(worker).destroyForcibly().onExit().join();
  }

  /** Sends SIGTERM, and returns the exit code. */
  int terminate(int worker) throws InterruptedException {
    Process process = running.remove(worker);
    process.destroy();
    return process.waitFor();
  }

  void signal(int worker, String signal) {
    try {
      Process kill =
          new ProcessBuilder("sh", "-c", "kill -" + signal + " " + running.get(worker).pid())
              .start();
      assertThat(kill.onExit().join().exitValue()).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One of w1's metrics. */
  double metric(String name) throws IOException {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + (basePort + workers) + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + " "))
          .map(line -> Double.valueOf(line.substring(name.length())))
          .findFirst()
          .orElseThrow();
    }
  }

  /** The bytes of a worker's live objects, after a full collection. */
  long liveHeap(int worker) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process histogram =
        new ProcessBuilder(jcmd, "" + running.get(worker).pid(), "GC.class_histogram").start();
    String text =
        new String(histogram.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
  }

  Path data(int worker) {
    return directory.resolve("data/w" + worker);
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      assertThat(Duration.ofNanos(System.nanoTime() - start))
          .as(what)
          .isLessThan(Duration.ofMinutes(3));
      Thread.sleep(5);
    }
  }

  @Override
  public void close() {
    started.forEach(Process::destroyForcibly);
    started.forEach(process -> process.onExit().join());
  }
}
