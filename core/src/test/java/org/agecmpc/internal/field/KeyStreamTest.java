package org.agecmpc.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.agecmpc.internal.party.Entropy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyStreamTest {
  /** 5, 11 and 37 lie far from a power of two, where taking a remainder would be badly biased. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5, 11, 37})
  void masksAreUniform(int prime) {
    int[] masks = new int[200_000];
    fresh().residues(new Field(prime), 0, 0, masks, 0, masks.length);
    int[] counts = new int[prime];
    for (int mask : masks) {
      counts[mask + prime / 2]++;
    }
    double mean = (double) masks.length / prime;
    for (int count : counts) {
      assertThat(Math.abs(count - mean))
          .as("within eight standard deviations")
          .isLessThan(8 * Math.sqrt(mean));
    }
  }

  private static KeyStream fresh() {
    return Entropy.SECURE.expand(Entropy.SECURE.freshSeed());
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 65537, 4194301})
  void anyRangeReadsAsPartOfTheWhole(int prime) {
    KeyStream keys = fresh();
    int[] whole = new int[5000];
    keys.residues(new Field(prime), 7, 0, whole, 0, whole.length);
    for (int first : new int[] {1, 2, 3, 1023, 4099}) {
      int[] part = new int[1 + whole.length - first];
      keys.residues(new Field(prime), 7, first, part, 1, whole.length - first);
      assertThat(Arrays.copyOfRange(part, 1, part.length))
          .isEqualTo(Arrays.copyOfRange(whole, first, whole.length));
    }
  }

  /**
   * Stored seeds depend on it. The first bytes are NIST's AES-256 of a zero block under a zero key.
   */
  @Test
  void aSeedStandsForTheSameValuesInEveryRelease() {
    KeyStream keys = KeyStream.of(new byte[KeyStream.SEED_BYTES]);
    byte[] block = new byte[16];
    keys.bytes(0, 0, block, 0, block.length);
    assertThat(HexFormat.of().formatHex(block)).isEqualTo("dc95c078a2408989ad48a21492842087");
    int[] first = new int[1];
    keys.residues(new Field(4194301), 0, 0, first, 0, 1);
    assertThat(first[0]).isEqualTo((0x78c095dc & 0x3fffff) - 4194301 / 2);
  }

  /** A seed that follows from a thread, a counter or the like would be the same in a second JVM. */
  @Test
  void twoProcessesNeverDrawTheSameSeed() throws Exception {
    Set<String> drawn = new HashSet<>();
    for (int run = 0; run < 2; run++) {
      String java = ProcessHandle.current().info().command().orElseThrow();
      Process process =
          new ProcessBuilder(
                  java, "-cp", System.getProperty("java.class.path"), FirstValues.class.getName())
              .start();
      drawn.add(new String(process.getInputStream().readAllBytes(), StandardCharsets.US_ASCII));
      assertThat(process.waitFor()).isZero();
    }
    assertThat(drawn).hasSize(2).allMatch(text -> text.length() == 32);
  }

  static final class FirstValues {
    public static void main(String[] args) {
      byte[] first = new byte[16];
      Entropy.SECURE.ownDraws().bytes(first, 0, first.length);
      System.out.print(HexFormat.of().formatHex(first));
    }
  }

  @Test
  void noStretchOfMasksComesTwiceOnAnyThread() {
    int[] masks = new int[1 << 18];
    KeyStream shared = fresh();
    Parallel.forRanges(
        masks.length,
        3000,
        (first, count) ->
            (first % 2000 == 0 ? fresh() : shared)
                .residues(new Field(4194301), first / 6000, 0, masks, first, count));
    Set<List<Integer>> seen = new HashSet<>();
    for (int i = 0; i + 3 < masks.length; i++) {
      seen.add(List.of(masks[i], masks[i + 1], masks[i + 2], masks[i + 3]));
    }
    assertThat(seen.size()).isEqualTo(masks.length - 3);
  }
}
