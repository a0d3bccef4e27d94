package org.agecmpc.internal.job;

import java.util.Arrays;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Source;
import org.agecmpc.internal.coded.protocol.Streams;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.mpc.KeySharing;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Secret;

/**
 * A source's shares of its join keys, for one upload or part. The workers that draw its table from
 * seeds draw their shares of the keys from those too.
 */
public final class KeyDealer {
  /** The rows of one message. */
  public static final int CHUNK_ROWS = 1 << 14;

  private final Secret table;
  private final int[] seeded;
  private final KeyStream[] seeds;
  private final byte[][] seededShares;
  private byte[] hashes = new byte[0];
  private int length;

  public KeyDealer(Plan plan, int input, Secret table, Source source, Entropy entropy) {
    this.table = table;
    this.seeded = seeded(plan, input);
    this.seeds = new KeyStream[seeded.length];
    this.seededShares = new byte[seeded.length][];
    Arrays.setAll(seeds, k -> entropy.expand(source.seedOf(seeded[k])));
  }

  /** Whether a worker's share of an input's keys comes from its seed. */
  public static boolean isSeeded(Plan plan, int input, int worker) {
    return Arrays.binarySearch(seeded(plan, input), worker) >= 0;
  }

  private static int[] seeded(Plan plan, int input) {
    int[] workers = plan.seeds().of(plan.sharings().get(input), input);
    if (workers.length != plan.code().table().z()) {
      throw new IllegalStateException("keys are masked by the seeds of exactly z workers");
    }
    return workers;
  }

  /** Writes the share of one key of some rows that a seed stands for. */
  public static void expand(KeyStream seed, int key, int firstRow, int rows, byte[] into) {
    long position = (((long) key << Integer.SIZE) + firstRow) * Secret.KEY_HASH_BYTES;
    seed.bytes(Streams.JOIN_KEYS, position, into, 0, rows * Secret.KEY_HASH_BYTES);
  }

  /** Takes up some rows. Padding rows get random hashes, so each row may be taken up only once. */
  public void load(int key, int firstRow, int rows) {
    length = rows * Secret.KEY_HASH_BYTES;
    if (hashes.length < length) {
      hashes = new byte[length];
      Arrays.setAll(seededShares, k -> new byte[length]);
    }
    table.keyHashes(key, firstRow, rows, hashes);
    for (int k = 0; k < seeds.length; k++) {
      expand(seeds[k], key, firstRow, rows, seededShares[k]);
    }
  }

  /** Returns one worker's share of the rows that were taken up last. */
  public byte[] share(int worker) {
    byte[] share = new byte[length];
    KeySharing.share(seeded, seededShares, hashes, length, worker, share);
    return share;
  }
}
