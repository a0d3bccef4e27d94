package org.agecmpc.internal.mpc.aes;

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
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.SeededEntropy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedAesTest {
  @ParameterizedTest
  @CsvSource({"0,300,16", "1,1,16", "1,64,7", "1,70001,11", "2,33000,16", "3,129,12"})
  @SuppressWarnings("InsecureCryptoUsage") // ECB is the bare block cipher.
  void theTermsAddUpToTheJdksCiphertexts(int z, int rows, int kept)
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
            },
            master -> true);

    int[] sum = new int[blocks.length];
    for (int[] term : terms) {
      Arrays.setAll(sum, i -> sum[i] ^ term[i]);
    }
    assertThat(Arrays.mismatch(bytes(sum), expected)).isEqualTo(-1);
  }

  private static byte[] bytes(int[] ints) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * ints.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(ints);
    return bytes.array();
  }
}
