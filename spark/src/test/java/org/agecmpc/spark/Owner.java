package org.agecmpc.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Talks to an {@link Application} on the cluster. */
final class Owner {
  private final Processes processes;
  private final Process driver;
  private final BufferedWriter requests;
  private final BufferedReader answers;

  Owner(Processes processes, SparkCluster spark, Path cluster, String... settings)
      throws Exception {
    Path jar = cluster.resolveSibling("application.jar");
    String classes = Processes.ROOT.resolve("spark/target/test-classes").toString();
    ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
    assertThat(tool.run(System.out, System.err, "cf", jar.toString(), "-C", classes, ".")).isZero();
    List<Object> words = new ArrayList<>();
    Stream.of(settings).forEach(setting -> words.add("--conf=spark." + setting));
    words.addAll(
        List.of(
            "--class=" + Application.class.getName(), "--jars=" + SparkCluster.JAR, jar, cluster));
    this.driver = spark.submit("owner", words.toArray());
    this.processes = processes;
    this.requests = driver.outputWriter(StandardCharsets.UTF_8);
    this.answers = driver.inputReader(StandardCharsets.UTF_8);
  }

  void execute(String sql) throws Exception {
    assertThat(ask(sql)).isEqualTo("ok");
  }

  /** Returns "ok", or the exception. */
  String submit(Path job, String sql) throws Exception {
    return ask(sql + "\t" + job);
  }

  /** Starts a submit, whose {@link #answer} comes later. */
  void begin(Path job, String sql) throws IOException {
    send(sql + "\t" + job);
  }

  boolean hasAnswered() throws IOException {
    return answers.ready();
  }

  String answer() throws Exception {
    Processes.await("an answer", () -> answers.ready() || !driver.isAlive());
    String line = answers.readLine();
    assertThat(line).as(processes.log("owner")).isNotNull();
    return line;
  }

  private String ask(String line) throws Exception {
    send(line);
    return answer();
  }

  private void send(String line) throws IOException {
    requests.write(line.replace('\n', ' ') + "\n");
    requests.flush();
  }
}
