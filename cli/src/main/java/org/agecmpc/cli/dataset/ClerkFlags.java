package org.agecmpc.cli.dataset;

import org.agecmpc.cli.party.PartyFlags;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.TimeoutOption;
import org.agecmpc.internal.net.config.Identity;
import picocli.CommandLine.Mixin;

/** What the commands on data sets share: a party and a time-out. */
final class ClerkFlags {
  @Mixin PartyFlags party;
  @Mixin TimeoutOption timeout;

  Clerk open(Identity identity) {
    return open(identity, timeout.limit());
  }

  Clerk open() {
    return open(party.identity());
  }

  static Clerk open(Identity identity, TimeLimit limit) {
    return new Clerk(identity, limit, line -> System.err.println("cmpc: " + line));
  }
}
