package org.agecmpc.internal.mpc.aes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Masks;
import org.agecmpc.internal.party.Recording.Message;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SboxMaskingTest {
  /** Masks are drawn for 256 planes at a time, so these take several draws. */
  private static final int SBOXES = 200;

  private static final int WORDS = Masks.WINDOW / Long.SIZE;

  @ParameterizedTest
  @CsvSource({"1,2", "1,4", "2,4", "3,4"})
  void zWorkersSeeNothingOfAnSboxAndNoTwoShareAMask(int z, int bits) {
    Trials<Boolean> trials =
        Trials.of(
            z,
            context -> {
              PlaneSharing sharing = new PlaneSharing(new Committee(context));
              sharing.begin(bits * WORDS * SBOXES);
              for (int k = 0; k < SBOXES; k++) {
                sharing.deal(new long[4][WORDS], bits, new long[4][WORDS], WORDS);
              }
              sharing.send();
              sharing.receive(bits * WORDS * SBOXES);
            },
            master -> true);

    for (Coalition coalition : Coalition.all(z)) {
      Masks masks = trials.masks(coalition, message -> firstPlanesAndRest(message, 2 * bits));
      assertThat(masks.isEmpty()).isFalse();
      masks.assertUniform();
    }
  }

  private static Stream<Message> firstPlanesAndRest(Message message, int planes) {
    int length = WORDS * Long.BYTES;
    byte[] bytes = message.bytes();
    return IntStream.rangeClosed(0, planes)
        .mapToObj(
            k ->
                Arrays.copyOfRange(bytes, k * length, k < planes ? (k + 1) * length : bytes.length))
        .map(part -> new Message(message.envelope(), 2, part, new int[0]));
  }
}
