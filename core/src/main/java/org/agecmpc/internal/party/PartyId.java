package org.agecmpc.internal.party;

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
}
