package org.agecmpc.internal.net.ledger;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.wire.Decided;
import org.jspecify.annotations.Nullable;

/** All that a ledger has on one query. */
public final class Request {
  private final String id;
  private final QueryFile query;
  private final Instant time;
  private final Map<String, Decided> decisions;
  boolean filed;
  String refusal = "";
  @Nullable Instant answered;
  final Set<String> noises = new HashSet<>();

  /** Takes a view of the owners' latest decisions. */
  Request(String id, QueryFile query, Instant time, Map<String, Decided> decisions) {
    this.id = id;
    this.query = query;
    this.time = time;
    this.decisions = decisions;
  }

  public String id() {
    return id;
  }

  public QueryFile query() {
    return query;
  }

  /** When it was answered, or else first asked. */
  public Instant time() {
    return Objects.requireNonNullElse(answered, time);
  }

  /** Whether workers began to release its answer. */
  public boolean isAnswered() {
    return answered != null;
  }

  /** The stamps of the noisy answers that it has paid for. There is never more than one. */
  public Set<String> noises() {
    return Set.copyOf(noises);
  }

  /** Whether it was filed for approval. */
  public boolean isFiled() {
    return filed;
  }

  /** Whether it was filed, and is neither answered nor denied. */
  public boolean isOpen() {
    return filed && !isAnswered() && deciders(false).isEmpty();
  }

  /** The rule that it broke, or an empty text. */
  public String refusal() {
    return refusal;
  }

  /** The owners whose latest decision is yes, or those whose is no. */
  public List<String> deciders(boolean approved) {
    return decisions.values().stream()
        .filter(one -> one.getApproved() == approved)
        .map(Decided::getSource)
        .sorted()
        .toList();
  }
}
