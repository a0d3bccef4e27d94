package org.agecmpc.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The archive, unpacked outside the checkout under a path with a space. */
final class Installation {
  static final Path CHECKOUT = Path.of(System.getProperty("project.root"));
  static final String VERSION = System.getProperty("project.version");
  static final Path JDK = Path.of(System.getProperty("java.home"));

  /** What a script printed. */
  record Output(String out, String err) {}

  final Path home;
  private final Path scratch;

  Installation(Path scratch) throws Exception {
    this.scratch = scratch;
    Path programs = Files.createDirectory(scratch.resolve("my programs"));
    home = programs.resolve("cmpc-" + VERSION);
    run(programs, JDK, "tar -xzf \"$1\"", System.getProperty("archive"));
  }

  /** Runs a bash script, with cmpc on the PATH, and requires every command in it to succeed. */
  Output run(Path directory, Path jdk, String script, String... arguments)
      throws IOException, InterruptedException {
    Path out = scratch.resolve("out");
    Path err = scratch.resolve("err");
    // What the script started in the background must not outlive it, even if it fails.
    String guard = "trap 'jobs -p | xargs kill 2>/dev/null || true' EXIT\n";
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", guard + script, "script")
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.command().addAll(List.of(arguments));
    builder.environment().remove("JAVA_OPTS");
    builder.environment().put("JAVA_HOME", jdk.toString());
    builder.environment().put("CMPC_CACHE", scratch.resolve("my cache").toString());
    builder.environment().merge("PATH", home + "/bin", (old, first) -> first + ":" + old);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", script).isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    Output output = new Output(Files.readString(out), Files.readString(err));
    assertThat(process.exitValue()).as("%s\n%s", script, output.err()).isZero();
    return output;
  }
}
