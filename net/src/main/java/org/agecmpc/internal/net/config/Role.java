package org.agecmpc.internal.net.config;

import java.util.Locale;

/** What a party may do. */
public enum Role {
  WORKER,
  SOURCE,
  MASTER;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
