package org.agecmpc.internal.mpc.aes;

import java.util.List;
import java.util.function.Consumer;
import org.agecmpc.internal.party.Committee;

/**
 * The inverse in the {@link Tower}'s GF(256), on terms whose XOR over the workers is the value.
 * With x = av + b and its norm d = wy·a² + ab + b² in GF(16),
 *
 * <pre>
 * 1/x = (av + a + b)·d¹⁴,   d¹⁴ = (d·d⁴)²·d⁴,
 * </pre>
 *
 * which also takes 0 to 0. Whatever is linear in the bits, squares included, is done on the terms.
 * Only factors are reshared: a and b, d and d⁴, d¹⁰, and d¹⁴, in four exchanges. Nothing is opened.
 *
 * <p>Each step receives one message and sends one, so a caller can interleave two lists of bytes.
 */
final class SharedInverse {
  private final PlaneSharing sharing;
  private final boolean gf4;
  private final int weight;
  private final BitMatrix norm;
  private final BitMatrix fourth = new BitMatrix(4, 4, d -> Tower.NIBBLES.power(d, 4));
  private final BitMatrix square;
  private final BitMatrix weigh;
  private final long[][] product = new long[4][Planes.MAX_WORDS];
  private final long[][] term = new long[4][Planes.MAX_WORDS];

  SharedInverse(Committee committee) {
    sharing = new PlaneSharing(committee);
    gf4 = sharing.pointsInGf4();
    weight = sharing.productWeight();
    norm = new BitMatrix(12, 4, bits -> weighed(Tower.squaresOfNorm(bits & 0xff) ^ bits >> 8));
    square = new BitMatrix(4, 4, d -> Tower.NIBBLES.power(weighed(d), 2));
    weigh = new BitMatrix(4, 4, this::weighed);
  }

  /** The bits that each worker sends to each of z others, for one inverse. */
  static int bitsSent(int z) {
    return z < 2 ? 8 + 4 + 2 + 4 : 8 + 8 + 4 + 4;
  }

  private int weighed(int share) {
    return Tower.NIBBLES.multiply(weight, share);
  }

  /** Shares a and b, into the spare planes. */
  void start(List<SlicedByte> bytes) {
    step(
        bytes,
        0,
        8,
        x -> {
          sharing.deal(x.low, 4, x.spareLow, x.words);
          sharing.deal(x.high, 4, x.spareHigh, x.words);
        });
  }

  /** Takes each list of bytes that was started up to the point where it can be finished. */
  void advance(List<List<SlicedByte>> lanes) {
    int normBits = gf4 ? 4 : 8;
    int tenthBits = gf4 ? 2 : 4;
    lanes.forEach(bytes -> step(bytes, 8, normBits, this::shareNorm));
    lanes.forEach(bytes -> step(bytes, normBits, tenthBits, x -> shareTenthPower(x, tenthBits)));
    lanes.forEach(bytes -> step(bytes, tenthBits, 4, x -> shareInverseOfNorm(x, tenthBits)));
  }

  /** Puts d in the low planes, and d⁴ in the high ones. */
  private void shareNorm(SlicedByte x) {
    sharing.collect(4, x.spareLow, x.words);
    sharing.collect(4, x.spareHigh, x.words);
    Planes.multiply(x.spareLow, x.spareHigh, product, x.words);
    norm.apply(Planes.concat(x.spare(), product), term, x.words);
    sharing.deal(term, 4, x.low, x.words);
    if (!gf4) {
      fourth.apply(term, product, x.words);
      sharing.deal(product, 4, x.high, x.words);
    }
  }

  private void shareTenthPower(SlicedByte x, int bits) {
    sharing.collect(4, x.low, x.words);
    if (gf4) {
      fourth.apply(x.low, x.high, x.words);
    } else {
      sharing.collect(4, x.high, x.words);
    }
    Planes.multiply(x.low, x.high, product, x.words);
    square.apply(product, term, x.words);
    sharing.deal(term, bits, x.small, x.words);
  }

  private void shareInverseOfNorm(SlicedByte x, int tenthBits) {
    sharing.collect(tenthBits, x.small, x.words);
    Planes.multiply(x.small, x.high, product, x.words);
    weigh.apply(product, term, x.words);
    sharing.deal(term, 4, x.low, x.words);
  }

  /** Leaves in each byte what {@link #termOf} turns into this worker's term of the inverse. */
  void finish(List<SlicedByte> bytes) {
    step(
        bytes,
        4,
        0,
        x -> {
          sharing.collect(4, x.low, x.words);
          Planes.multiply(x.spareHigh, x.low, x.high, x.words);
          Planes.multiply(x.spareLow, x.low, x.low, x.words);
        });
  }

  /** The last step, which is linear, so that the caller can merge it with its own next one. */
  int termOf(int finished) {
    int high = finished >> 4;
    return weighed(high) << 4 | weighed(high ^ (finished & 15));
  }

  private void step(List<SlicedByte> bytes, int bitsIn, int bitsOut, Consumer<SlicedByte> work) {
    int words = bytes.stream().mapToInt(x -> x.words).sum();
    if (bitsIn > 0) {
      sharing.receive(bitsIn * words);
    }
    sharing.begin(bitsOut * words);
    bytes.forEach(work);
    if (bitsOut > 0) {
      sharing.send();
    }
  }
}
