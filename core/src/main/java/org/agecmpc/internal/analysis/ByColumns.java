package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedAnalysis;

/** A split by columns: the owners share their rows, and the workers sum them up. */
record ByColumns<R>(JointTable table, Summary<R> summary, int minimum, BigInteger range)
    implements SharedAnalysis<R> {
  @Override
  public List<Declaration> uploads() {
    return IntStream.range(0, table.owners().size())
        .mapToObj(input -> WeightedTable.declare(table, input))
        .toList();
  }

  @Override
  public Secret prepare(int input, Secret own) {
    return WeightedTable.of(table, input, own);
  }

  @Override
  public void work(Shamir shamir, List<Secret> shares, OptionalInt joinedRows) {
    JointRows rows = new JointRows(table, shamir, shares, joinedRows);
    Summary.Tally tally = summary.start(shamir.basis(), shamir::reshare);
    MinimumCount gate = new MinimumCount(shamir, minimum);
    long[] done = {0};
    shamir.context().begin("summing");
    rows.forEach(
        rows.chunkRows(summary.width()),
        chunk -> {
          gate.before(chunk.used().rows(), tally::counts);
          tally.add(chunk);
          done[0] += chunk.used().rows();
          shamir.context().progress((double) done[0] / (double) rows.rows());
        });
    shamir.context().begin("checking counts");
    summary.release(shamir, gate, tally.counts(), tally.sums());
  }

  @Override
  public long workerMemory(int primes) {
    return summary.memory(primes) + JointRows.memory(table, summary.width(), primes);
  }

  @Override
  public R lead(ShamirMaster master, OptionalInt joinedRows) {
    return summary.receive(master);
  }
}
