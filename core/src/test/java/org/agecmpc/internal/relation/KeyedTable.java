package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.KeySharing;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Secret;

/** A table in the clear, and its shares. Keys stand for their own hashes, the hardest case. */
final class KeyedTable {
  final long[] keys;
  private final int[][] cells;
  private final int columns;
  private final boolean presence;
  private final long seed;

  KeyedTable(long[] keys, int columns, boolean presence, long seed) {
    this.keys = keys;
    this.columns = columns;
    this.presence = presence;
    this.seed = seed;
    Random random = new Random(seed);
    cells = new int[keys.length][];
    for (int row = 0; row < keys.length; row++) {
      cells[row] = random.ints(columns, -30_000, 30_000).toArray();
      if (presence) {
        cells[row][0] = 1;
      }
    }
  }

  static KeyedTable of(long... keys) {
    return new KeyedTable(keys, 2, false, Arrays.hashCode(keys));
  }

  /** The cells of a row, without its mask. */
  IntStream values(int row) {
    return Arrays.stream(cells[row]).skip(presence ? 1 : 0);
  }

  InnerJoin.Side side(Evaluator evaluator, int worker) {
    Attribute number = new Attribute("x", new Type.Decimal(0, BigInteger.valueOf(30_000)));
    Schema schema = new Schema(Collections.nCopies(columns - (presence ? 1 : 0), number));
    Basis basis = evaluator.basis();
    AtRest table = new AtRest(evaluator, schema, shares(basis, worker), keys.length, presence);
    return new InnerJoin.Side("T", table, keyShares(basis.z(), worker));
  }

  private StoredShares shares(Basis basis, int worker) {
    return StoredShares.of(
        keys.length,
        columns,
        (field, firstRow, rows, into) -> {
          int point = basis.points().get(basis.fields().indexOf(field)).point(worker);
          for (int row = firstRow; row < firstRow + rows; row++) {
            Random masks = new Random(seed + 31L * row + field.prime());
            for (int column = 0; column < columns; column++) {
              long sum = 0;
              for (int k = 0; k < basis.z(); k++) {
                sum = (sum + masks.nextInt(field.prime())) * point % field.prime();
              }
              into[(row - firstRow) * columns + column] = field.reduce(sum + cells[row][column]);
            }
          }
        });
  }

  private KeyShares keyShares(int z, int worker) {
    ByteBuffer hashes = ByteBuffer.allocate(keys.length * Secret.KEY_HASH_BYTES);
    Arrays.stream(keys).forEach(key -> hashes.putInt(0).putLong(key).putInt(0));
    byte[][] seeded = new byte[z][hashes.capacity()];
    Arrays.stream(seeded).forEach(new Random(seed)::nextBytes);
    byte[] share = new byte[hashes.capacity()];
    int[] workers = IntStream.range(0, z).map(k -> 2 * k + 1).toArray();
    KeySharing.share(workers, seeded, hashes.array(), share.length, worker, share);
    return (first, rows, into) -> System.arraycopy(share, 16 * first, into, 0, 16 * rows);
  }
}
