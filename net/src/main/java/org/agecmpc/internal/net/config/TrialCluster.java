package org.agecmpc.internal.net.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;

/** Writes a cluster on 127.0.0.1 with all its keys in one place, which suits trials only. */
public final class TrialCluster {
  private TrialCluster() {}

  /** Returns the cluster file, whose one master is named "master". */
  public static Path create(Path directory, int workers, List<String> sources, int basePort) {
    return create(directory, workers, sources, List.of("master"), basePort);
  }

  /** Returns the cluster file. */
  public static Path create(
      Path directory, int workers, List<String> sources, List<String> masters, int basePort) {
    if (workers < 1 || workers > Membership.MAX_WORKERS) {
      throw new BadInputException("a cluster has from 1 to " + Membership.MAX_WORKERS + " workers");
    }
    if (basePort < 1 || basePort > 65536 - workers) {
      throw new BadInputException("the base port must be from 1 to " + (65536 - workers));
    }
    if (sources.isEmpty() || masters.isEmpty()) {
      throw new BadInputException("a cluster needs at least one source and one master");
    }
    if (Math.max(sources.size(), masters.size()) > Membership.MAX_WORKERS) {
      throw new BadInputException(
          "a cluster has at most " + Membership.MAX_WORKERS + " sources, and as many masters");
    }
    Map<String, Role> roles = new LinkedHashMap<>();
    for (int n = 1; n <= workers; n++) {
      roles.put("w" + n, Role.WORKER);
    }
    masters.forEach(master -> add(roles, master, Role.MASTER));
    sources.forEach(source -> add(roles, source, Role.SOURCE));
    Path file = directory.resolve("cluster.toml");
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists; choose another directory");
    }
    StringBuilder text = new StringBuilder(Membership.firstLine(masters.size()));
    Instant expiry = Instant.now().plus(Duration.ofDays(Keys.DAYS));
    int index = 0;
    for (Map.Entry<String, Role> party : roles.entrySet()) {
      X509Certificate certificate =
          Keys.generate(directory.resolve("keys"), party.getKey(), expiry);
      Address address = index < workers ? new Address("127.0.0.1", basePort + index) : null;
      text.append(
          Membership.section(
              new Member(party.getKey(), party.getValue(), index++, certificate, address)));
    }
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": " + Texts.reason(e), e);
    }
  }

  private static void add(Map<String, Role> roles, String name, Role role) {
    if (roles.put(Member.checkName(name), role) != null) {
      throw new BadInputException("two parties would be named " + name + "; rename the " + role);
    }
  }
}
