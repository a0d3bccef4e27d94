package org.agecmpc.net;

import java.math.BigDecimal;
import java.time.Instant;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.client.LedgerLine;

/** A query that the workers have recorded. */
public final class QueryInfo {
  private final LedgerLine line;

  QueryInfo(LedgerLine line) {
    this.line = line;
  }

  /** Returns its id, which digests its analyst, its text and the versions of its data. */
  public String id() {
    return line.request().id();
  }

  /** Returns when it was answered, or else first asked. */
  public Instant time() {
    return line.request().time();
  }

  /** Returns the name of the master that asked it. */
  public String analyst() {
    return line.request().query().analyst();
  }

  /** Returns its settings, in the words of a job file. {@code cmpc requests} explains them. */
  public String query() {
    return Visible.lines(line.request().query().text());
  }

  /** Returns answered, denied, refused, pending, approved, or lapsed if its data has changed. */
  public String outcome() {
    return line.outcome();
  }

  /** Returns the ε that it has spent, which is 0 unless it was answered with noise. */
  public BigDecimal epsilon() {
    return line.epsilon();
  }

  @Override
  public String toString() {
    return "QueryInfo[" + id() + ", " + outcome() + "]";
  }
}
