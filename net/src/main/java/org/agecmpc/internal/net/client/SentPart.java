package org.agecmpc.internal.net.client;

import java.io.Serializable;
import java.util.Set;

/**
 * A part that some workers hold durably. It is public, so it may travel to whoever commits.
 *
 * @param holders the numbers of those workers
 */
public record SentPart(String id, Set<Integer> holders) implements Serializable {
  private static final long serialVersionUID = 1L;

  public SentPart {
    holders = Set.copyOf(holders);
  }
}
