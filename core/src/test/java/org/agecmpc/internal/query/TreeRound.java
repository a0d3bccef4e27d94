package org.agecmpc.internal.query;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.KeySharing;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;

/** Shares what the owners upload for a tree, and runs rounds of it in memory. */
public final class TreeRound {
  private final Release query;
  private final SharedRound round;
  private final Code code;

  /** By input, and then by worker. */
  private final List<List<StoredShares>> shares = new ArrayList<>();

  private final List<List<KeyShares>> keys = new ArrayList<>();

  /** In the fewest primes that {@link Ranges} allows. */
  public TreeRound(Release query, List<Secret> tables, int z) {
    this(query, tables, new SharedRound(z, Ranges.of(query, z), 1));
  }

  /** The tables are as their scans lay them out. */
  public TreeRound(Release query, List<Secret> tables, SharedRound round) {
    this.query = query;
    this.round = round;
    int z = round.basis().z();
    this.code = Planner.choose(Options.defaults().withScheme("bgw").withZ(z).withSpares(1));
    List<Declaration> uploads = OwnerPart.uploads(query);
    for (int input = 0; input < tables.size(); input++) {
      Declaration shape = uploads.get(input);
      Secret upload = OwnerPart.upload(query, input, tables.get(input));
      shares.add(round.share(upload, shape.rows(), shape.columns().size()));
      if (query.join().isPresent()) {
        keys.add(shareKeys(upload, shape.rows(), z, new Random(input)));
      }
    }
  }

  private static List<KeyShares> shareKeys(Secret table, int rows, int z, Random random) {
    int each = Secret.KEY_HASH_BYTES;
    byte[] hashes = new byte[rows * each];
    table.keyHashes(0, rows, hashes);
    byte[][] seeded = new byte[z][hashes.length];
    Arrays.stream(seeded).forEach(random::nextBytes);
    List<KeyShares> byWorker = new ArrayList<>();
    for (int worker = 0; worker <= 2 * z + 1; worker++) {
      byte[] share = new byte[hashes.length];
      KeySharing.share(
          IntStream.range(0, z).toArray(), seeded, hashes, share.length, worker, share);
      byWorker.add(
          (first, count, into) -> System.arraycopy(share, first * each, into, 0, count * each));
    }
    return byWorker;
  }

  /** What an honest master gets. */
  public Object value(Tap tap) {
    return run(this::lead, tap);
  }

  public Object lead(MasterSide master) {
    return MasterPart.lead(master, query, code).value();
  }

  /** A round with honest workers, and any master. */
  public <R> R run(Function<MasterSide, R> master, Tap tap) {
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
    return round.run(
        evaluator ->
            new WorkerPart(
                    evaluator, code, own(evaluator, shares), own(evaluator, keys), scratch, 0)
                .run(query),
        master,
        tap);
  }

  private static <T> List<T> own(Evaluator evaluator, List<List<T>> byInput) {
    return byInput.stream().map(byWorker -> SharedRound.own(evaluator, byWorker)).toList();
  }
}
