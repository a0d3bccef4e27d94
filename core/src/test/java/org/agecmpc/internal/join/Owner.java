package org.agecmpc.internal.join;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.shamir.Basis;

/** A table in the clear, and its shares. Keys stand for their own hashes, the hardest case. */
final class Owner {
  final long[] keys;
  final int[][] cells;
  final Declaration declaration;
  private final long seed;

  Owner(long[] keys, int columns, boolean presence, long seed) {
    this.keys = keys;
    this.seed = seed;
    Random random = new Random(seed);
    cells = new int[keys.length][];
    for (int row = 0; row < keys.length; row++) {
      cells[row] = random.ints(columns, -30_000, 30_000).toArray();
      if (presence) {
        cells[row][0] = 1;
      }
    }
    List<Column> declared =
        Collections.nCopies(columns, new Column(0, BigDecimal.valueOf(30_000), false));
    declaration = new Declaration("T", keys.length, declared, List.of(), presence, List.of());
  }

  static Owner of(long... keys) {
    return new Owner(keys, 2, false, Arrays.hashCode(keys));
  }

  Secret table(Basis basis, int worker) {
    int columns = declaration.columns().size();
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int rows, int[] into) {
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
      }

      @Override
      public KeyDigest keys() {
        return new KeyDigest();
      }
    };
  }

  KeyShares keyShares(int z, int worker) {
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
