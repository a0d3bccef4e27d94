package org.agecmpc.cli.demo;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.config.Texts;

/** A temporary folder and the processes that work in it. Both go when it closes, or on Ctrl-C. */
final class Sandbox implements AutoCloseable {
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  /** The launcher's options that make a start quick and quiet. */
  private static final List<String> INHERITED =
      List.of("-XX:SharedArchiveFile=", "-Djava.library.path=", "-Dsun.misc.unsafe.");

  /** A running command, its line at a prompt, and the file that takes what it prints. */
  record Running(String name, String line, Process process, Path log) {
    String output() throws IOException {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    }

    /** Waits until it has ended well, and returns what it printed. */
    String finish() throws IOException, InterruptedException {
      return finish(0);
    }

    String finish(int exit) throws IOException, InterruptedException {
      if (!process.waitFor(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)
          || process.exitValue() != exit) {
        throw failure();
      }
      return output();
    }

    void awaitOutput(String text) throws IOException, InterruptedException {
      long start = System.nanoTime();
      while (!output().contains(text)) {
        if (process.waitFor(20, TimeUnit.MILLISECONDS)
            || System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
          throw failure();
        }
      }
    }

    private IncompleteException failure() throws IOException {
      return new IncompleteException(
          "the demo stops, since "
              + name
              + " did not do its part:\n"
              + output().strip().indent(2).stripTrailing());
    }
  }

  /** Writes files. */
  interface Setup {
    void writeTo(Path directory) throws IOException;
  }

  final Path directory;
  private final List<Process> processes = new ArrayList<>();
  private final Thread hook = new Thread(this::remove, "cmpc-demo-cleanup");
  private boolean removed;

  Sandbox() throws IOException {
    directory = Files.createTempDirectory("cmpc-demo-").toAbsolutePath();
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Holds off the clean-up meanwhile, which would otherwise miss files. */
  synchronized void write(Setup setup) throws IOException {
    requireOpen();
    setup.writeTo(directory);
  }

  /**
   * Starts cmpc in a folder, with this JVM and class path, since there may be no launcher.
   *
   * @param words may end in {@code > FILE}, as in a shell
   */
  synchronized Running start(String folder, String name, String words) throws IOException {
    requireOpen();
    String[] parts = words.split(" > ", 2);
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(
        List.of(
            "-Xmx512m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Xlog:disable",
            "-Djava.io.tmpdir=" + directory,
            "-Dagecmpc.terminal.out=" + (parts.length == 1),
            "-Dagecmpc.kernel=scalar"));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> INHERITED.stream().anyMatch(option::startsWith))
        .forEach(line::add);
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> new File(entry).getAbsolutePath())
            .collect(Collectors.joining(File.pathSeparator));
    line.addAll(List.of("-cp", classPath, PartyProcess.class.getName()));
    line.addAll(List.of(parts[0].split(" ", -1)));
    Path log = directory.resolve(name + "-" + processes.size() + ".log");
    Path home = directory.resolve(folder);
    ProcessBuilder builder = new ProcessBuilder(line).directory(home.toFile());
    if (parts.length == 1) {
      builder.redirectErrorStream(true).redirectOutput(log.toFile());
    } else {
      builder.redirectError(log.toFile()).redirectOutput(home.resolve(parts[1]).toFile());
    }
    builder.environment().keySet().removeIf(key -> key.toLowerCase(Locale.ROOT).endsWith("_proxy"));
    Process process = builder.start();
    processes.add(process);
    return new Running(name, folder + "$ cmpc " + words, process, log);
  }

  private void requireOpen() {
    if (removed) {
      throw new IncompleteException("the demo was interrupted");
    }
  }

  private synchronized void remove() {
    if (removed) {
      return;
    }
    removed = true;
    processes.forEach(Process::destroyForcibly);
    processes.forEach(process -> process.onExit().join());
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      System.err.println("cmpc: cannot remove " + directory + ": " + Texts.reason(e));
    }
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException stopping) {
      throw new IncompleteException("the demo was interrupted, and has cleaned up", stopping);
    }
  }
}
