package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.SeededEntropy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaggerTest {
  /** A party's randomness, in which the test can plant the seed of its part of the AES key. */
  private static final class Planted implements Entropy {
    private final Entropy usual;
    private final byte[] seed = new byte[KeyStream.SEED_BYTES];
    private boolean next;

    Planted(PartyId party) {
      usual = SeededEntropy.of(1).apply(party);
      new Random(party.index()).nextBytes(seed);
    }

    byte[] plant() {
      next = true;
      byte[] key = new byte[16];
      new Draws(KeyStream.of(seed)).bytes(key, 0, key.length);
      return key;
    }

    @Override
    public byte[] freshSeed() {
      byte[] fresh = next ? seed.clone() : usual.freshSeed();
      next = false;
      return fresh;
    }

    @Override
    public KeyStream expand(byte[] key) {
      return KeyStream.of(key);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0,300,44,16",
    "1,1,44,16",
    "1,64,8,7",
    "1,530001,23,11",
    "2,99,44,16",
    "3,129,27,12"
  })
  @SuppressWarnings("InsecureCryptoUsage") // ECB is the bare block cipher.
  void everyWorkerGetsTheJdksCiphertextsUnderAKeyToWhichAllAdd(
      int z, int rows, int rowBits, int kept) throws GeneralSecurityException {
    Random random = new Random(rows);
    byte[] hashes = new byte[16 * rows];
    random.nextBytes(hashes);
    byte[][] seeded = new byte[z][hashes.length];
    Arrays.stream(seeded).forEach(random::nextBytes);
    int[] workers = IntStream.rangeClosed(0, 2 * z).toArray();
    Basis basis = new SharedRound(z, 1, 65521).basis();
    byte[][] parts = new byte[workers.length][];
    int[][] tags = new int[workers.length][];
    new MemoryCarrier(workers, Planted::new, Tap.NONE)
        .run(
            context -> {
              int self = context.self().index();
              byte[] share = new byte[hashes.length];
              KeySharing.share(
                  Arrays.copyOf(workers, z), seeded, hashes, share.length, self, share);
              KeyShares keys =
                  (first, count, into) -> System.arraycopy(share, 16 * first, into, 0, 16 * count);
              Evaluator evaluator =
                  new Evaluator(context, basis, new Transcript(SharedRound.ANYTHING));
              parts[self] = ((Planted) context.entropy()).plant();
              Tagger tagger = new Tagger(evaluator, (1L << rowBits) - 1);
              tags[self] = tagger.tags("T", keys, new Shuffle(evaluator, rows));
            },
            master -> true);

    byte[] key = new byte[16];
    for (byte[] part : parts) {
      for (int i = 0; i < key.length; i++) {
        key[i] ^= part[i];
      }
    }
    Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
    byte[] expected = cipher.doFinal(hashes);
    for (int row = 0; row < rows; row++) {
      Arrays.fill(expected, 16 * row + kept, 16 * row + 16, (byte) 0);
    }
    ByteBuffer found = ByteBuffer.allocate(expected.length).order(ByteOrder.LITTLE_ENDIAN);
    found.asIntBuffer().put(tags[0]);
    assertThat(Arrays.mismatch(inAnyOrder(found.array()), inAnyOrder(expected))).isEqualTo(-1);
    for (int[] own : tags) {
      assertThat(Arrays.mismatch(own, tags[0])).isEqualTo(-1);
    }
  }

  /** A number for each block that changes with any of its bits, in ascending order. */
  private static long[] inAnyOrder(byte[] blocks) {
    ByteBuffer all = ByteBuffer.wrap(blocks);
    return IntStream.range(0, blocks.length / 16)
        .mapToLong(row -> all.getLong(16 * row) * 0x9e3779b97f4a7c15L + all.getLong(16 * row + 8))
        .sorted()
        .toArray();
  }

  @Test
  void tagsAreLongEnoughThatAFalseMatchIsRarerThanOneIn2To40() {
    for (long rows : new long[] {2, 1000, 2_000_000, 1 << 24, 100_000_000, 50_000_000_000L}) {
      double pairs = rows * (rows - 1.0) / 2;
      assertThat(Math.scalb(pairs, -8 * Tagger.tagBytes(rows))).isLessThan(0x1p-40);
      assertThat(Tagger.tagBytes(rows)).isLessThanOrEqualTo(16);
    }
  }
}
