package org.agecmpc.internal.net.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which party of which cluster a command or the Spark job acts as. */
public class PartyOptions {
  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "FILE",
      description = "The cluster file.")
  public Path cluster;

  @Option(names = "--name", required = true, paramLabel = "NAME", description = "Your name in it.")
  public String name;

  @Option(
      names = {"--identity", "--key"},
      paramLabel = "FILE",
      description = "Your private key (default: keys/NAME.key beside the cluster file).")
  public @Nullable Path key;

  public Path keyFile() {
    return key != null ? key : Identity.defaultKeyFile(cluster, name);
  }

  public PartyFiles files() {
    return new PartyFiles(cluster, keyFile());
  }

  public Identity identity() {
    Path file = keyFile();
    return Identity.read(Membership.read(cluster), name, file);
  }
}
