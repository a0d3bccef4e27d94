package org.agecmpc.internal.analysis;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.shamir.Shares;

/**
 * A split by rows: each owner shares only its {@link OwnSummary}, and the workers add those up. The
 * minimum applies to the totals, and nobody sees one owner's part.
 */
record ByRows<R>(JointTable table, Summary<R> summary, int minimum, BigInteger range)
    implements SharedAnalysis<R> {
  private int size() {
    return summary.counts() + summary.sums();
  }

  @Override
  public List<Declaration> uploads() {
    List<Column> column = List.of(new Column(0, new BigDecimal(range.shiftRight(1)), false));
    return table.owners().stream()
        .map(owner -> new Declaration(owner.name(), size(), column, List.of()))
        .toList();
  }

  @Override
  public Secret prepare(int input, Secret own) {
    return new OwnSummary(table, summary, minimum, input, WeightedTable.of(table, input, own));
  }

  @Override
  public void work(Shamir shamir, List<Secret> shares, OptionalInt joinedRows) {
    shamir.context().begin("checking counts");
    MinimumCount gate = new MinimumCount(shamir, minimum);
    Shares total = new Shares(shamir.basis(), Degree.SINGLE, size(), 1);
    for (Secret share : shares) {
      Shares sofar = total;
      gate.before(minimum, () -> counts(sofar));
      total = total.plus(Shares.read(shamir.basis(), share, 0, size(), 1));
    }
    summary.release(shamir, gate, counts(total), total.slice(summary.counts(), summary.sums(), 1));
  }

  private Shares counts(Shares total) {
    return total.slice(0, summary.counts(), 1);
  }

  @Override
  public long workerMemory(int primes) {
    return summary.memory(primes);
  }

  @Override
  public R lead(ShamirMaster master, OptionalInt joinedRows) {
    return summary.receive(master);
  }
}
