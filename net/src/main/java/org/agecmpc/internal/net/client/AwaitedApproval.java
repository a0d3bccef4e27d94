package org.agecmpc.internal.net.client;

import java.util.List;

/** The cause of the refusal of a query that has been filed, for callers that read no message. */
public final class AwaitedApproval extends Exception {
  private static final long serialVersionUID = 1L;

  private final String id;
  private final String[] owners;

  AwaitedApproval(String id, List<String> owners) {
    super("the request " + id + " is filed", null, false, false);
    this.id = id;
    this.owners = owners.toArray(String[]::new);
  }

  public String id() {
    return id;
  }

  /** Those that have yet to decide. */
  public List<String> owners() {
    return List.of(owners);
  }
}
