package org.agecmpc.cli.party;

import java.nio.file.Path;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A party's options in a command that also runs without a cluster. There {@code --key} is a column,
 * so only {@code --identity} names the private key.
 */
public final class OptionalPartyFlags {
  @Option(
      names = "--cluster",
      paramLabel = "FILE",
      description = "The cluster file, to ask its workers.")
  @Nullable Path cluster;

  @Option(names = "--name", paramLabel = "NAME", description = "Your name in it.")
  @Nullable String name;

  @Option(
      names = "--identity",
      paramLabel = "FILE",
      description = "Your private key (default: keys/NAME.key beside the cluster file).")
  @Nullable Path key;

  /** The party, or nothing if none of the options was given. Refuses half of them. */
  public Optional<PartyFlags> party() {
    if (cluster == null && name == null && key == null) {
      return Optional.empty();
    }
    if (cluster == null || name == null) {
      throw new BadInputException(
          "acting as a party takes both --cluster FILE and --name NAME; add "
              + (cluster != null ? "--name" : name != null ? "--cluster" : "them"));
    }
    PartyFlags party = new PartyFlags();
    party.cluster = cluster;
    party.name = name;
    party.key = key;
    return Optional.of(party);
  }
}
