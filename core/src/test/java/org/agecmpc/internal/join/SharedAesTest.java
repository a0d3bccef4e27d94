package org.agecmpc.internal.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.SeededEntropy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedAesTest {
  @ParameterizedTest
  @CsvSource({"0,300,16", "1,1,16", "1,64,7", "1,600001,11", "2,33000,16", "3,129,12"})
  @SuppressWarnings("InsecureCryptoUsage") // ECB is the bare block cipher.
  void theOpenedTagsAreTheJdksCiphertexts(int z, int rows, int kept)
      throws GeneralSecurityException {
    Random random = new Random(rows);
    int workers = 2 * z + 1;
    byte[][] keys = new byte[workers][16];
    int[][] terms = new int[workers][];
    byte[] key = new byte[16];
    int[] blocks = new int[4 * rows];
    for (int n = 0; n < workers; n++) {
      random.nextBytes(keys[n]);
      terms[n] = random.ints(blocks.length).toArray();
      for (int i = 0; i < key.length; i++) {
        key[i] ^= keys[n][i];
      }
      for (int i = 0; i < blocks.length; i++) {
        blocks[i] ^= terms[n][i];
      }
    }
    Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
    byte[] expected = cipher.doFinal(bytes(blocks));
    for (int row = 0; row < rows; row++) {
      Arrays.fill(expected, 16 * row + kept, 16 * row + 16, (byte) 0);
    }

    new MemoryCarrier(IntStream.range(0, workers).toArray(), SeededEntropy.of(1), Tap.NONE)
        .run(
            context -> {
              Committee committee = new Committee(context);
              int self = committee.self();
              new SharedAes(committee, keys[self]).encrypt(terms[self], kept, context::progress);
              TagOpening.open(committee, terms[self], kept);
            },
            master -> true);

    for (int[] opened : terms) {
      assertThat(Arrays.mismatch(bytes(opened), expected)).isEqualTo(-1);
    }
  }

  @Test
  void tagsAreLongEnoughThatAFalseMatchIsRarerThanOneIn2To40() {
    for (long rows : new long[] {2, 1000, 2_000_000, 1 << 24, 100_000_000, 50_000_000_000L}) {
      double pairs = rows * (rows - 1.0) / 2;
      assertThat(Math.scalb(pairs, -8 * Tagger.tagBytes(rows))).isLessThan(0x1p-40);
      assertThat(Tagger.tagBytes(rows)).isLessThanOrEqualTo(16);
    }
  }

  private static byte[] bytes(int[] ints) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * ints.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(ints);
    return bytes.array();
  }
}
