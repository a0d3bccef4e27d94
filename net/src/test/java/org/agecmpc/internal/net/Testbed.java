package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.client.ClusterStatus;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.PartyFiles;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.config.TrialCluster;
import org.agecmpc.internal.net.worker.WorkerNode;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.Party;

/** Workers in this JVM, on real TLS sockets on loopback. */
public final class Testbed implements AutoCloseable {
  public final Path directory;
  public final Path file;
  public final int basePort;
  public final List<String> notes = new CopyOnWriteArrayList<>();
  private final Map<String, WorkerNode> running = new HashMap<>();

  /** Writes a cluster with the sources a, b and c, and starts nothing. */
  public Testbed(Path directory, int workers) throws IOException {
    this(directory, workers, List.of("master"));
  }

  /** The same with these masters. */
  public Testbed(Path directory, int workers, List<String> masters) throws IOException {
    this(directory, workers, List.of("a", "b", "c"), masters);
  }

  /** The same with these sources, of which one must be a. */
  public Testbed(Path directory, int workers, List<String> sources, List<String> masters)
      throws IOException {
    this.directory = directory;
    this.basePort = freePorts(workers);
    this.file = TrialCluster.create(directory, workers, sources, masters, basePort);
    Files.writeString(file, "patience = 2\n" + Files.readString(file));
  }

  /** The first of some free ports in a row, below those that the system hands to clients. */
  public static int freePorts(int count) {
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

  public Testbed startAll() {
    return startAll(this::start);
  }

  /** Starts all workers as {@link #follow} does. */
  public Testbed followAll() {
    return startAll(this::follow);
  }

  private Testbed startAll(Consumer<String> starter) {
    Membership.read(file).workers().forEach(worker -> starter.accept(worker.name()));
    // The first handshakes of a JVM are slow enough to pass for silence.
    assertThat(ClusterStatus.take(identity("a"), Duration.ofSeconds(60)).failures()).isEmpty();
    return this;
  }

  /** Starts a worker that keeps to the cluster file as it is now. */
  public void start(String name) {
    start(identity(name), WorkerSettings.defaults(data(name), notes::add));
  }

  /** Starts a worker that follows the cluster file and its key file, as the command's does. */
  public void follow(String name) {
    stop(name);
    PartyFiles files = new PartyFiles(file, Identity.defaultKeyFile(file, name));
    Identity identity = Identity.read(Membership.read(file), name, files.key());
    running.put(
        name, WorkerNode.start(identity, files, WorkerSettings.defaults(data(name), notes::add)));
  }

  public void start(Identity identity, WorkerSettings settings) {
    stop(identity.self().name());
    running.put(identity.self().name(), WorkerNode.start(identity, settings));
  }

  /** Starts a worker as {@code --restore} does. */
  public void restore(String name, Duration limit) {
    stop(name);
    PartyFiles files = new PartyFiles(file, Identity.defaultKeyFile(file, name));
    running.put(
        name,
        WorkerNode.restore(
            identity(name), files, WorkerSettings.defaults(data(name), notes::add), limit));
  }

  public Collection<WorkerNode> nodes() {
    return running.values();
  }

  public WorkerNode node(String name) {
    return Objects.requireNonNull(running.get(name));
  }

  public void stop(String name) {
    Optional.ofNullable(running.remove(name)).ifPresent(WorkerNode::close);
  }

  public Path data(String name) {
    return directory.resolve("data").resolve(name);
  }

  public Identity identity(String name) {
    return identity(name, Texts.read(file));
  }

  /** A party with its own idea of the cluster file. */
  public Identity identity(String name, String cluster) {
    return Identity.read(Membership.parse(cluster), name, Identity.defaultKeyFile(file, name));
  }

  public Contract contract(String job) {
    return Contract.of(new JobFile("job.toml", job), Membership.read(file));
  }

  public Session session(String name, String job, int seconds) {
    return new Session(
        identity(name), contract(job), TimeLimit.of(Duration.ofSeconds(seconds)), notes::add);
  }

  public Party party(String name) {
    return Cluster.read(file).party(name).withTimeout(Duration.ofSeconds(60));
  }

  /** Submits the matrices as A, B and C, from a, b and c. */
  public void submit(String job, long[][]... inputs) {
    for (int n = 0; n < inputs.length; n++) {
      party("abc".substring(n, n + 1))
          .submit(Job.parse(job), "ABC".substring(n, n + 1), Matrix.of(inputs[n]));
    }
  }

  public Collector.Collected collect(String job, int seconds) {
    try (Session session = session("master", job, seconds)) {
      Collector.Collected outcome = new Collector(session).collect();
      session.forget();
      return outcome;
    }
  }

  /** A job file for inputs A, B and so on of these shapes, with cells below a million. */
  public static String job(String name, String settings, long[][]... inputs) {
    StringBuilder text =
        new StringBuilder("name = '" + name + "'\n" + settings.replace("; ", "\n") + "\n");
    for (int n = 0; n < inputs.length; n++) {
      text.append(
          "[inputs.%s]\nsource = '%s'\nrows = %d\ncolumns = %d\nbound = 1e6\n"
              .formatted("ABC".charAt(n), "abc".charAt(n), inputs[n].length, inputs[n][0].length));
    }
    return text.toString();
  }

  public static long[][] random(int seed, int rows, int columns) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.longs(columns, -9999, 10_000).toArray())
        .limit(rows)
        .toArray(long[][]::new);
  }

  /** aᵀb, in plain arithmetic. */
  public static long[][] product(long[][] a, long[][] b) {
    long[][] y = new long[a[0].length][b[0].length];
    for (int k = 0; k < a.length; k++) {
      for (int i = 0; i < y.length; i++) {
        for (int j = 0; j < y[i].length; j++) {
          y[i][j] = Math.addExact(y[i][j], Math.multiplyExact(a[k][i], b[k][j]));
        }
      }
    }
    return y;
  }

  public static long[][] longs(Matrix matrix) {
    return Stream.of(matrix.toArray())
        .map(row -> Stream.of(row).mapToLong(BigDecimal::longValueExact).toArray())
        .toArray(long[][]::new);
  }

  public List<Path> files(String worker, String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(data(worker))) {
      return files.filter(path -> path.toString().endsWith(suffix)).sorted().toList();
    }
  }

  @Override
  public void close() {
    List.copyOf(running.keySet()).forEach(this::stop);
  }

  /** Copies a stored cluster of three workers, gives it free ports, and returns its file. */
  public static Path copyCluster(Path stored, Path copy) throws IOException {
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, copy.resolve(stored.relativize(file)));
      }
    }
    Path file = copy.resolve("cluster.toml");
    int base = freePorts(3);
    for (int n = 0; n < 3; n++) {
      Files.writeString(
          file, Files.readString(file).replace(":740" + n + '"', ":" + (base + n) + '"'));
    }
    return file;
  }
}
