package org.agecmpc.internal.party;

import org.jspecify.annotations.Nullable;

/** A sender or receiver of messages. Sources and workers are numbered from 0. */
public record PartyId(Role role, int index) {
  public static final PartyId MASTER = new PartyId(Role.MASTER, 0);

  /** What a party does. */
  public enum Role {
    SOURCE,
    WORKER,
    MASTER
  }

  public static PartyId source(int input) {
    return new PartyId(Role.SOURCE, input);
  }

  public static PartyId worker(int index) {
    return new PartyId(Role.WORKER, index);
  }

  // Written out, since linking a record's own methods would slow every start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PartyId that && role == that.role && index == that.index;
  }

  @Override
  public int hashCode() {
    return 3 * index + role.hashCode();
  }
}
