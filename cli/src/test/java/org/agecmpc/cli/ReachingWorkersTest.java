package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each command here has a hosts file of its own, and none of this machine's proxy settings. */
@Tag("slow")
class ReachingWorkersTest {
  private static final String HOSTS =
      """
      127.0.0.1 cmpc_worker_1
      127.0.0.2 twice.example
      127.0.0.1 twice.example
      127.0.1.1 debian.example
      """;

  /** me:sesame in Base64. */
  private static final String LOGIN = "Basic bWU6c2VzYW1l";

  private static final String JDK_ONLY =
      "-Dio.netty.handler.ssl.noOpenSsl=true" + " -Dio.netty.transport.noNative=true";

  @TempDir static Path directory;
  private static int port;
  private static Cluster trial;
  private static List<WorkerServer> workers;

  @BeforeAll
  static void start() throws IOException {
    port = Processes.freePorts(3);
    Files.writeString(directory.resolve("hosts"), HOSTS);
    trial = Cluster.createTrial(directory, 3, List.of("a"), port);
    workers =
        Stream.of("w1", "w2", "w3").map(w -> trial.party(w).serve(directory.resolve(w))).toList();
  }

  @AfterAll
  static void stop() {
    workers.forEach(WorkerServer::close);
  }

  private static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  private static Process spawn(
      String address, Map<String, String> environment, String flags, String command)
      throws IOException {
    String cluster = Files.readString(directory.resolve("cluster.toml"));
    Files.writeString(directory.resolve("own.toml"), cluster.replace("127.0.0.1:" + port, address));
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(
        List.of(("-XX:TieredStopAtLevel=1 -Djdk.net.hosts.file=hosts " + flags).split(" ")));
    line.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    line.addAll(List.of((command + " --cluster own.toml").split(" ")));
    ProcessBuilder builder = new ProcessBuilder(line).directory(directory.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.toLowerCase(Locale.ROOT).matches(".*(_proxy|java.*_options)"));
    builder.environment().putAll(environment);
    return builder
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("log").toFile())
        .start();
  }

  private static String log() throws IOException {
    return Files.readString(directory.resolve("log"));
  }

  private static String status(int exit, String host, Map<String, String> environment, String flags)
      throws Exception {
    int code =
        spawn(host + ":" + port, environment, flags, "cluster status --name a --timeout 60")
            .waitFor();
    assertThat(code).as(log()).isEqualTo(exit);
    return log();
  }

  @Test
  void aNameMayHaveAnUnderscore() throws Exception {
    assertThat(status(0, "cmpc_worker_1", Map.of(), "")).containsPattern("w1.*: ok");
  }

  @Test
  void everyAddressOfANameIsTried() throws Exception {
    assertThat(status(0, "twice.example", Map.of(), "")).containsPattern("w1.*: ok");
  }

  @Test
  void theJdksSocketsAndTlsServeWhereNativeCodeCannot() throws Exception {
    checkLargeUpload("127.0.0.1", Map.of(), JDK_ONLY);
  }

  @Test
  void aLargeUploadStaysOnTheProxysOneConnection() throws Exception {
    try (ConnectProxy proxy = new ConnectProxy(port, "")) {
      checkLargeUpload(
          "far.example", Map.of("https_proxy", "http://127.0.0.1:" + proxy.port()), "");
      assertThat(proxy.requests).hasSize(1);
    }
  }

  /** Each worker gets 12 MB, at the first try. */
  private static void checkLargeUpload(String host, Map<String, String> environment, String flags)
      throws Exception {
    String job =
        """
        name = "large"
        compute = "A'*A"
        scheme = "bgw"
        z = 1
        inputs.A = { source = "a", rows = 1000000, columns = 1, bound = 1e9 }
        """;
    Files.writeString(directory.resolve("job.toml"), job);
    Files.writeString(directory.resolve("a.csv"), "x\n" + "1\n-3\n".repeat(500_000));
    Process source =
        spawn(host + ":" + port, environment, flags, "submit job.toml a.csv --name a --timeout 60");
    assertThat(source.waitFor()).as(log()).isZero();
    assertThat(log()).doesNotContain("trying again");
    assertThat(trial.party("master").collect(Job.parse(job)).toArray()[0][0])
        .isEqualByComparingTo("5000000");
  }

  @Test
  void aProxyReachesAWorkerWhoseNameOnlyItKnows() throws Exception {
    try (ConnectProxy proxy = new ConnectProxy(port, LOGIN)) {
      String url = "http://me:sesame@127.0.0.1:" + proxy.port();
      status(0, "far_away.example", Map.of("https_proxy", url), "");
      status(
          0,
          "far_away.example",
          Map.of(),
          "-Dhttps.proxyHost=127.0.0.1 -Dhttps.proxyUser=me -Dhttps.proxyPassword=sesame"
              + " -Dhttps.proxyPort="
              + proxy.port());
      String request = "CONNECT far_away.example:" + port + " HTTP/1.1";
      // Each command connects once for the load, and once for the data sets.
      assertThat(proxy.requests).hasSize(4).containsOnly(request);
    }
  }

  @Test
  void aProxyThatRefusesIsNamedButItsPasswordIsNot() throws Exception {
    try (ConnectProxy proxy = new ConnectProxy(port, LOGIN)) {
      String at = "127.0.0.1:" + proxy.port();
      assertThat(status(3, "far.example", Map.of("https_proxy", "http://me:barley@" + at), ""))
          .contains("the proxy " + at + " wants another login")
          .doesNotContain("barley");
    }
  }

  @Test
  void aWorkerLogsWhereItIsBoundWarnsIfThatHidesItAndExplainsItsMetrics() throws Exception {
    int own = freePort();
    int metrics = freePort();
    Process hidden =
        spawn("debian.example:" + own, Map.of(), "", "worker --name w1 --metrics-port " + metrics);
    try {
      Processes.await("it listens", () -> log().contains("listening on") || !hidden.isAlive());
      assertThat(log())
          .contains("listening on 127.0.1.1:" + own)
          .contains("warning: debian.example is 127.0.1.1", "--listen 0.0.0.0:" + own);
      URI page = URI.create("http://127.0.0.1:" + metrics + "/metrics");
      try (InputStream in = page.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
        assertThat(new String(in.readAllBytes(), StandardCharsets.UTF_8).lines())
            .filteredOn(line -> line.startsWith("# HELP cmpc_"))
            .hasSizeGreaterThanOrEqualTo(7)
            .allMatch(line -> line.matches("# HELP \\w+ \\w.+"));
      }
    } finally {
      hidden.destroyForcibly().waitFor();
    }
  }
}
