package org.agecmpc.internal.net.ledger;

import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.agecmpc.internal.net.config.Policy;
import org.agecmpc.internal.net.config.Publication;

/**
 * A publication that a worker has recorded.
 *
 * @param commit equal at two workers exactly if their shares lie on the same polynomials
 * @param terms those of the publication, which take long to digest
 */
public record Upload(
    String id, Publication publication, String commit, Instant time, String terms) {

  static final Comparator<Upload> BY_SERIAL =
      Comparator.<Upload>comparingLong(upload -> upload.publication().serial())
          .thenComparing(Upload::id);

  public Upload(String id, Publication publication, String commit, Instant time) {
    this(id, publication, commit, time, publication.terms());
  }

  public Policy policy() {
    return publication.file().policy();
  }

  public String source() {
    return publication.source();
  }

  /** The fewest sources that its rows must hide among. */
  public int minSources() {
    return publication.file().minSources();
  }

  /** Whether it may be asked alone. It then enters no batch, where it would hide nobody. */
  boolean isLoose() {
    return minSources() == 1;
  }

  /** Whose count of queries it goes on. */
  String payer() {
    return publication.dataset() + "/" + source();
  }

  static long rows(Collection<Upload> uploads) {
    return uploads.stream().mapToLong(upload -> upload.publication().rows()).sum();
  }

  /** In the order of their first uploads. */
  static List<String> sources(Collection<Upload> uploads) {
    return uploads.stream().map(Upload::source).distinct().toList();
  }
}
