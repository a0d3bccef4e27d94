package org.agecmpc.cli.demo;

import static org.agecmpc.cli.demo.ExampleTables.OWNERS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.IncompleteException;
import org.agecmpc.cli.explain.Explanation;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Keys;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;

/** A job from keys to result, in which each organisation has its own folder, keys and processes. */
public final class Demo {
  private static final String ANALYST = "analyst";

  private final Sandbox sandbox;
  private int steps;

  private Demo(Sandbox sandbox) {
    this.sandbox = sandbox;
  }

  public static void run() {
    try (Sandbox sandbox = new Sandbox()) {
      new Demo(sandbox).play();
    } catch (IOException e) {
      throw new IncompleteException(
          "the demo needs a temporary folder and three ports on 127.0.0.1, but: " + Texts.reason(e),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IncompleteException("the demo was interrupted", e);
    }
    System.out.println("Done. To try your own files on one machine: cmpc stats regress --help");
  }

  private void play() throws IOException, InterruptedException {
    System.out.println(
        "A clinic, a gym and an insurer want to know how age, weight and exercise bear on claims.\nNone may show its rows to the others, nor even whom it knows.");
    step(
        "Each has a table of made-up people, in a folder of its own under "
            + sandbox.directory
            + ".\nThey know different people, in different orders.");
    sandbox.write(Demo::writeTables);

    step(
        "Each makes its keys. The cluster file lists everyone's certificate, and each runs one worker.");
    sandbox.write(Demo::writeCluster);
    List<Sandbox.Running> workers = new ArrayList<>();
    for (String owner : OWNERS) {
      workers.add(start(owner, owner + "-worker", "worker"));
    }
    for (Sandbox.Running worker : workers) {
      worker.awaitOutput("listening on");
      show(worker.output());
    }

    step(
        "They agree on a job file. Before any data leaves, each reads what the job would disclose.");
    show(ExampleTables.JOB + "\n$ cmpc explain job.toml --cluster cluster.toml");
    Path copy = sandbox.directory.resolve(ANALYST);
    show(
        Explanation.of(
            Contract.of(
                JobFile.read(copy.resolve("job.toml")),
                Membership.read(copy.resolve("cluster.toml")))));

    step(
        "Each owner splits its cells and ids into shares, and sends each worker one, over TLS.\nOne share alone is random; two give the value. The owner may then go offline.");
    List<Sandbox.Running> submits = new ArrayList<>();
    for (String owner : OWNERS) {
      submits.add(start(owner, owner, "submit job.toml " + owner + ".csv"));
    }
    for (Sandbox.Running submit : submits) {
      show(submit.finish());
    }

    step(
        "An analyst, the master, collects. The workers match the ids and sum up the common rows, all\non shares. Only those sums are opened, and only to the analyst, who fits the model.");
    show(start(ANALYST, ANALYST, "collect job.toml -o fit.csv").finish());
    show(
        "\n"
            + Files.readString(copy.resolve("fit.csv"))
            + "\nThe tables were made by the rule "
            + ExampleTables.RULE
            + ".");

    step(
        "The workers have deleted the shares. Owners and workers keep records; this is the gym's worker's.");
    show(
        Files.readString(sandbox.directory.resolve("gym/data/gym-worker/record.jsonl"))
            .replaceAll("(?m)^.*\"jobName\"", "{... \"jobName\""));

    step("The demo stops the workers and removes its folder.");
  }

  private static void writeTables(Path directory) throws IOException {
    List<List<String>> tables = ExampleTables.lines();
    for (int n = 0; n < OWNERS.size(); n++) {
      String owner = OWNERS.get(n);
      List<String> lines = tables.get(n);
      Files.write(Files.createDirectory(directory.resolve(owner)).resolve(owner + ".csv"), lines);
      show(
          "%-12s %s rows:  %s  ..."
              .formatted(owner + ".csv", lines.size() - 1, String.join("  ", lines.subList(0, 4))));
    }
  }

  private static void writeCluster(Path directory) throws IOException {
    Instant expiry = Instant.now().plus(Duration.ofDays(1));
    // Seven JVMs that start together on a small machine can be silent for a while.
    StringBuilder cluster = new StringBuilder("version = 1\npatience = 30\n");
    int[] ports = freePorts(OWNERS.size());
    for (int n = 0; n < OWNERS.size(); n++) {
      String owner = OWNERS.get(n);
      String worker = owner + "-worker";
      Path keys = directory.resolve(owner).resolve("keys");
      Address address = new Address("127.0.0.1", ports[n]);
      cluster.append(
          Membership.section(
              new Member(
                  worker, Role.WORKER, n, Keys.generate(keys, worker, expiry), address, owner)));
      cluster.append(
          Membership.section(
              new Member(owner, Role.SOURCE, n, Keys.generate(keys, owner, expiry), null)));
    }
    Path keys = directory.resolve(ANALYST).resolve("keys");
    cluster.append(
        Membership.section(
            new Member(ANALYST, Role.MASTER, 0, Keys.generate(keys, ANALYST, expiry), null)));
    for (String folder : Stream.concat(OWNERS.stream(), Stream.of(ANALYST)).toList()) {
      Files.writeString(directory.resolve(folder).resolve("cluster.toml"), cluster);
      Files.writeString(directory.resolve(folder).resolve("job.toml"), ExampleTables.JOB);
    }
  }

  private static int[] freePorts(int count) throws IOException {
    Set<Integer> ports = new LinkedHashSet<>();
    while (ports.size() < count) {
      try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        ports.add(socket.getLocalPort());
      }
    }
    return ports.stream().mapToInt(Integer::intValue).toArray();
  }

  private Sandbox.Running start(String folder, String name, String command) throws IOException {
    String words = command + " --cluster cluster.toml --name " + name;
    show(folder + "$ cmpc " + words);
    return sandbox.start(folder, name, words);
  }

  private void step(String text) {
    steps++;
    System.out.println("\n" + steps + ". " + text.replace("\n", "\n   ") + "\n");
  }

  private static void show(String text) {
    text.lines().forEach(line -> System.out.println(("     " + line).stripTrailing()));
  }
}
