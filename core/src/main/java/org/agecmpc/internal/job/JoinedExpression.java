package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.expression.Economy;
import org.agecmpc.internal.expression.Linear;
import org.agecmpc.internal.join.RowOrder;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.protocol.HeldShares;
import org.agecmpc.internal.protocol.MasterRound;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.ProductCache;
import org.agecmpc.internal.protocol.Uploads;
import org.agecmpc.internal.protocol.WorkerRound;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedAnalysis;

/**
 * An expression over joined tables. Once the number of matched rows is known, it is an ordinary
 * plan at s = t = 1, whose sources' pieces each worker forms from its own shares of those rows.
 */
final class JoinedExpression implements SharedAnalysis<Matrix> {
  private final Task.Compute task;
  private final Code code;
  private final List<TermColumns> tables;
  private final Plan largest;
  private final Circuit circuit;
  private final RowOrder rowOrder;

  JoinedExpression(JobSpec job, Code code) {
    this.task = (Task.Compute) job.task();
    this.code = code;
    this.tables = job.inputs().stream().map(TermColumns::of).toList();
    int most = WholeShareProtocol.mostRows(job);
    Linear grown;
    try {
      circuit = circuit(most);
      grown = circuit(most + 1).result().form();
    } catch (BadInputException e) {
      throw new BadInputException(
          "after a join all inputs have the same rows, and the expression must suit any number of them; "
              + e.getMessage(),
          e);
    }
    circuit.requireNamesInOrder();
    this.largest = Plan.ofHeldShares(circuit, code);
    Linear result = circuit.result().form();
    boolean showsRows = result.rows() != grown.rows() || result.columns() != grown.columns();
    boolean repeats = job.pairing() instanceof Pairing.Joined join && join.repeating().isPresent();
    this.rowOrder = showsRows && repeats ? RowOrder.SECRET : RowOrder.OF_TAGS;
  }

  private Circuit circuit(int rows) {
    List<Declaration> declared = tables.stream().map(table -> table.declare(rows)).toList();
    return Circuit.of(task.expression(), declared, task.known(), false, Economy.OWN_COLUMNS);
  }

  private Plan plan(OptionalInt joinedRows) {
    return Plan.ofHeldShares(circuit(joinedRows.orElseThrow()), code);
  }

  /** The plan if as many rows match as can. */
  Plan largest() {
    return largest;
  }

  /**
   * The order that the joined rows need. In that of the tags, the master and one worker would see
   * which rows of the result share a key. No operator picks a row by its position, so a result of a
   * fixed shape is the same in every order.
   */
  RowOrder rowOrder() {
    return rowOrder;
  }

  BigDecimal maxError() {
    return circuit.result().extent().error();
  }

  /** Fewer rows need no more primes, and a code's primes always come in the same order. */
  @Override
  public BigInteger range() {
    return Plan.range(circuit);
  }

  @Override
  public List<Declaration> uploads() {
    return tables.stream().map(table -> table.declare(table.whole().rows())).toList();
  }

  @Override
  public Secret prepare(int input, Secret table) {
    return tables.get(input).view(table);
  }

  @Override
  public void work(Shamir shamir, List<Secret> shares, OptionalInt joinedRows) {
    Plan plan = plan(joinedRows);
    Context context = shamir.context();
    Uploads held = new HeldShares(plan, shares);
    WorkerRound.run(context, plan, new ProductCache(plan, held, context.self().index(), false));
  }

  @Override
  public Matrix lead(ShamirMaster master, OptionalInt joinedRows) {
    return MasterRound.run(master.context(), plan(joinedRows), true).result();
  }
}
