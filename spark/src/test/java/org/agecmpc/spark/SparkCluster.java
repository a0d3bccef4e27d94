package org.agecmpc.spark;

import static org.agecmpc.spark.Processes.FAST_LOOPS;
import static org.agecmpc.spark.Processes.QUICK_START;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A standalone Spark cluster of two machines. Each gives an application one executor process. */
final class SparkCluster {
  static final Path JAR =
      Processes.ROOT.resolve(
          "spark/target/age-cmpc-spark-" + System.getProperty("project.version") + ".jar");

  static final String EXECUTOR_MEMORY = "768m";

  /** Two names for 127.0.0.1, which Spark takes for two hosts. */
  private static final List<String> HOSTS = List.of("127.0.0.1", "localhost");

  private final Processes processes;
  private final Path home;
  private final String url;
  private final List<Process> machines = new ArrayList<>();

  SparkCluster(Processes processes, Path home) throws Exception {
    int port = Processes.freePorts(1);
    this.processes = processes;
    this.home = home;
    this.url = "spark://127.0.0.1:" + port;
    Process master = daemon("spark-master", "master.Master", "127.0.0.1", "--port", port);
    processes.awaitLog("spark-master", master, "ALIVE");
    for (String host : HOSTS) {
      machines.add(daemon(host, "worker.Worker", host, "--cores", 2, "--memory", "2g", url));
    }
  }

  private Process daemon(String name, String type, String host, Object... words)
      throws IOException {
    Stream<?> first = Stream.of("org.apache.spark.deploy." + type, "--host", host);
    return start(
        name, Stream.concat(first, Stream.concat(Stream.of("--webui-port", 0), Stream.of(words))));
  }

  /** Runs spark-submit. The driver may fetch 8 MiB in a stage, which a large table cannot pass. */
  Process submit(String name, Object... words) throws Exception {
    for (int n = 0; n < HOSTS.size(); n++) {
      processes.awaitLog(HOSTS.get(n), machines.get(n), "Successfully registered");
    }
    Stream<String> settings =
        Stream.of(
                "master=" + url,
                "cores.max=2",
                "scheduler.minRegisteredResourcesRatio=1",
                "executor.cores=1",
                "executor.memory=" + EXECUTOR_MEMORY,
                "executor.extraJavaOptions=" + FAST_LOOPS,
                "driver.memory=512m",
                "driver.maxResultSize=8m",
                "driver.extraJavaOptions=" + QUICK_START)
            .flatMap(setting -> Stream.of("--conf", "spark." + setting));
    Stream<String> first =
        Stream.concat(Stream.of("org.apache.spark.deploy.SparkSubmit"), settings);
    return start(name, Stream.concat(first, Stream.of(words)));
  }

  private Process start(String name, Stream<?> words) throws IOException {
    return processes.start(
        name,
        Map.of("SPARK_HOME", home.toString(), "SPARK_DAEMON_JAVA_OPTS", QUICK_START),
        Stream.concat(Stream.of(Processes.ROOT.resolve("spark/runtime/spark-class")), words));
  }

  /** The executors of all applications. */
  List<ProcessHandle> executors() {
    return machines.stream()
        .flatMap(Process::children)
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .toList();
  }
}
