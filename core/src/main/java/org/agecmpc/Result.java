package org.agecmpc;

import java.math.BigDecimal;
import java.util.OptionalInt;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;

/** What the master learned, and the plan that produced it. */
public final class Result {
  private final Plan plan;
  private final String scheme;
  private final Matrix matrix;
  private final BigDecimal maxError;
  private final OptionalInt matchedRows;

  Result(Protocol protocol, Outcome outcome) {
    this.plan = protocol.plan();
    this.scheme = plan.code().nameFor(protocol.job().options());
    this.matrix = outcome.as(Matrix.class);
    this.maxError = protocol.maxError().stripTrailingZeros();
    this.matchedRows = outcome.matchedRows();
  }

  /** Returns the number of complete rows that a join matched, or nothing without a join. */
  public OptionalInt matchedRows() {
    return matchedRows;
  }

  /** Returns the result, each cell with as few decimals as hold it. */
  public Matrix matrix() {
    return matrix;
  }

  /** Returns the most that rounding the inputs can have changed a cell; zero if it is exact. */
  public BigDecimal maxError() {
    return maxError;
  }

  /** Returns the name of the code that ran. */
  public String scheme() {
    return scheme;
  }

  /** Returns the number of workers, spares included. */
  public int workers() {
    return plan.code().workers();
  }

  /** Returns the privacy proof: progression, exhaustive, unproven, or none for z = 0. */
  public String privacy() {
    return plan.code().privacy().toString();
  }

  /** Describes the plan, without the numbers. */
  @Override
  public String toString() {
    return "Result["
        + matrix.rows()
        + "x"
        + matrix.columns()
        + ", "
        + scheme()
        + ", "
        + workers()
        + " workers, proof: "
        + privacy()
        + "]";
  }
}
