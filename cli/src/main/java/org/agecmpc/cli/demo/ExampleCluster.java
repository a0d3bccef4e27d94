package org.agecmpc.cli.demo;

import static org.agecmpc.cli.demo.ExampleTables.OWNERS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Keys;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Role;

/** The owners, a worker of each on a free port of 127.0.0.1, and an analyst. */
final class ExampleCluster {
  static final String ANALYST = "analyst";

  private ExampleCluster() {}

  /** Writes each party's keys, and its copy of the cluster file, into its folder. */
  static void write(Path directory) throws IOException {
    Instant expiry = Instant.now().plus(Duration.ofDays(1));
    // JVMs that start together on a small machine can be silent for a while.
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
}
