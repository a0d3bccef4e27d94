package org.agecmpc.internal.local;

/** A sender or receiver of messages. Sources and workers are numbered from 0. */
public record Party(Role role, int index) {
  public static final Party MASTER = new Party(Role.MASTER, 0);

  /** What a party does. */
  public enum Role {
    SOURCE,
    WORKER,
    MASTER
  }

  public static Party source(int input) {
    return new Party(Role.SOURCE, input);
  }

  public static Party worker(int index) {
    return new Party(Role.WORKER, index);
  }
}
