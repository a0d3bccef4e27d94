package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Leaks;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;

/**
 * What each party of one job does. It holds only what is public, and serves any number of rounds.
 */
public sealed interface Protocol permits CodedProtocol, WholeShareProtocol, StoringProtocol {
  /** What a round gave the master, before it is looked at. */
  interface Answers {
    /**
     * Returns the outcome, once.
     *
     * @throws RefusedException if keys were checked and differ, or checksums show a wrong result
     */
    Outcome open();

    /** Whether another round gave the very same. Ask before {@link #open}. */
    default boolean agreeWith(Answers other) {
      return false;
    }
  }

  JobSpec job();

  /** What the job computes, as a tree. */
  Release query();

  /** The most that a round opens, and to whom. */
  default Leakage leakage() {
    return Leaks.of(query());
  }

  /** The most that a round sends and stores. */
  Cost cost();

  /** The code, the primes, and what the sources upload. */
  Plan plan();

  /** The coded data sets that it multiplies by. */
  default List<StoredModel> models() {
    return List.of();
  }

  /** How many more members than its plan's those take in a round. They come last, and only help. */
  default int helpers() {
    return models().stream()
        .mapToInt(model -> model.matrix().table().workers() - plan().code().table().workers())
        .max()
        .orElse(0);
  }

  /** The most that rounding the inputs can have changed a number that the master decodes. */
  BigDecimal maxError();

  /**
   * Refuses what only a party that brings data should refuse, since workers open all stored jobs.
   */
  default void checkAtSource() {}

  /** A source's side: what it shares of its table. */
  Secret prepare(int input, Secret table);

  /** The column of an input that must be 0 or 1 before any rounding, if it has one. */
  default OptionalInt yesNoColumn(int input) {
    return OptionalInt.empty();
  }

  /** A worker's side of one round. */
  void work(Context context, ProductCache holdings);

  /**
   * The master's side of one round.
   *
   * @param verify whether to wait for the surplus answers that would show a wrong one
   */
  Answers lead(Context context, boolean verify);

  /**
   * How often a worker may pass {@link Context#countRelease} in one job.
   *
   * @param perRound the most that one round can take
   * @param rounds for how many such rounds there is room; shorter ones take less of it
   */
  record ReleaseLimit(int perRound, int rounds) {
    public int total() {
      return perRound * rounds;
    }
  }

  /** Where the master chooses what a round computes, each would otherwise start its limits anew. */
  default Optional<ReleaseLimit> releaseLimit() {
    int iterations = query().summary().maxIterations();
    return iterations > 0
        ? Optional.of(new ReleaseLimit(iterations, 3 + plan().code().spares()))
        : Optional.empty();
  }

  /** The bytes that all sources send, without framing. */
  default long uploadBytes() {
    long rows = keys() * plan().inputs().stream().mapToLong(Declaration::rows).sum();
    long unseeded = (long) plan().code().workers() - plan().code().table().z();
    return Footprint.of(plan()).sourceToWorker() + rows * unseeded * Secret.KEY_HASH_BYTES;
  }

  /** The bytes between the workers in the round that gave an outcome, without framing. */
  default long exchangedBytes(Outcome outcome) {
    return cost().betweenWorkers();
  }

  /** Whether each upload also holds shares of its rows' keys. */
  default boolean joins() {
    return job().pairing() instanceof Pairing.Joined;
  }

  /** How many keys of each row an upload holds shares of. */
  default int keys() {
    return joins() ? 1 : 0;
  }
}
