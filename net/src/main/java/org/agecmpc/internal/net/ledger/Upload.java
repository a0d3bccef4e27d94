package org.agecmpc.internal.net.ledger;

import java.time.Instant;
import org.agecmpc.internal.net.config.Policy;
import org.agecmpc.internal.net.config.Publication;

/**
 * A publication that a worker has recorded.
 *
 * @param commit equal at two workers exactly if their shares lie on the same polynomials
 */
public record Upload(String id, Publication publication, String commit, Instant time) {

  public Policy policy() {
    return publication.file().policy();
  }

  public String source() {
    return publication.source();
  }

  /** Whose count of queries it goes on. */
  String payer() {
    return publication.dataset() + "/" + source();
  }
}
