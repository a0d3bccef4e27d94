package org.agecmpc.internal.job;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.query.Ranges;
import org.agecmpc.internal.query.TreeRound;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Secret;

/** A job of statistics on whole shares, with its owners' tables. */
record StatsJob(Analysis analysis, List<Owner> owners, Pairing pairing) {
  static final Pairing JOINED = new Pairing.Joined(OptionalInt.empty(), 1);

  StatsJob(Analysis analysis, List<Owner> owners) {
    this(analysis, owners, new Pairing.ByPosition());
  }

  JobSpec spec() {
    return new JobSpec(
        Owner.declarations(owners),
        new Task.Stats(analysis),
        pairing,
        Options.defaults(),
        Economy.OWN_BLOCKS);
  }

  /** In the fewest primes that hold the results. */
  SharedRound round(int z) {
    return new SharedRound(z, Ranges.of(JobLowering.of(spec()).query(), z), 1);
  }

  TreeRound upload(SharedRound round) {
    Lowered lowered = JobLowering.of(spec());
    List<Secret> tables =
        IntStream.range(0, owners.size())
            .mapToObj(input -> lowered.owners().prepare(input, owners.get(input).table()))
            .toList();
    return new TreeRound(lowered.query(), tables, round);
  }

  <R> R run(Class<R> result, SharedRound round, Tap tap) {
    return result.cast(JobLowering.of(spec()).finish().apply(upload(round).value(tap)));
  }

  <R> R run(Class<R> result, int z) {
    return run(result, round(z), Tap.NONE);
  }
}
