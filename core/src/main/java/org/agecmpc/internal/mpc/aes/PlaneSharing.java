package org.agecmpc.internal.mpc.aes;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Draws;

/**
 * Turns terms, whose XOR over all workers is a value of GF(16), into Shamir shares of degree z. It
 * is the resharing of Gennaro, Rabin and Rabin (1998), on {@link Planes}: each worker shares its
 * term, and adds the pieces that it gets. The pieces for the next z seats come from seeds, so only
 * z are sent. Any z pieces of a term are uniform.
 *
 * <p>Seat n has the point n + 1. Many calls of {@link #deal} make one message, and the same calls
 * of {@link #collect} read it.
 */
final class PlaneSharing {
  private static final int DRAWN_WORDS = 16 * Planes.MAX_WORDS;

  private final Committee committee;
  private final int z;
  private final int[] ahead;
  private final int[] behind;
  private final Words[] drawn;
  private final Words[] outgoing;
  private final Words[] incoming;
  private final long[][] seeded;
  private final long[][] piece;

  /** By the value's bits, 2 or 4: the maps to this worker's share, and to each piece to send. */
  private final BitMatrix[][] maps = new BitMatrix[5][];

  PlaneSharing(Committee committee) {
    this.committee = committee;
    z = committee.z();
    int self = committee.self();
    ahead = IntStream.rangeClosed(1, z).map(k -> (self + k) % committee.size()).toArray();
    behind = IntStream.rangeClosed(1, z).map(k -> (self + z + k) % committee.size()).toArray();
    drawn = IntStream.range(0, 2 * z).mapToObj(k -> new Words()).toArray(Words[]::new);
    outgoing = IntStream.range(0, z).mapToObj(k -> new Words()).toArray(Words[]::new);
    incoming = IntStream.range(0, z).mapToObj(k -> new Words()).toArray(Words[]::new);
    seeded = new long[2 * z * 4][Planes.MAX_WORDS];
    piece = new long[4][Planes.MAX_WORDS];
    for (int bits : pointsInGf4() ? new int[] {2, 4} : new int[] {4}) {
      maps[bits] = new BitMatrix[z + 1];
      maps[bits][z] = pieceMap(bits, self);
      for (int k = 0; k < z; k++) {
        maps[bits][k] = pieceMap(bits, behind[k]);
      }
    }
  }

  /** Its inputs are the term, the pieces drawn for the seats ahead, and those from behind. */
  private BitMatrix pieceMap(int bits, int seat) {
    int[] nodes = IntStream.rangeClosed(0, z).map(k -> k == 0 ? 0 : ahead[k - 1] + 1).toArray();
    int[] weights = Arrays.copyOf(Tower.NIBBLES.weights(nodes, seat + 1), 2 * z + 1);
    Arrays.fill(weights, z + 1, weights.length, seat == committee.self() ? 1 : 0);
    return new BitMatrix(
        bits * weights.length,
        bits,
        inputs -> {
          int sum = 0;
          for (int k = 0; k < weights.length; k++) {
            sum ^= Tower.NIBBLES.multiply(weights[k], inputs >> (k * bits) & ((1 << bits) - 1));
          }
          return sum;
        });
  }

  /** If so, a share of x⁴ is the share of x to the fourth, and GF(4) is shared in two bits. */
  boolean pointsInGf4() {
    return committee.size() < 4;
  }

  /** What turns this worker's product of two shares into its term of the product. */
  int productWeight() {
    int[] points = IntStream.rangeClosed(1, committee.size()).toArray();
    return Tower.NIBBLES.weights(points, 0)[committee.self()];
  }

  /** Starts a message of so many words, in all the planes that will be dealt. */
  void begin(int words) {
    for (Words message : outgoing) {
      message.reset(words);
    }
  }

  /** Shares a term. The share, in other planes, is complete after {@link #collect}. */
  void deal(long[][] term, int bits, long[][] share, int words) {
    long[][] inputs = Arrays.copyOf(term, bits * (2 * z + 1));
    for (int k = 0; k < 2 * z; k++) {
      for (int plane = k * bits; plane < (k + 1) * bits; plane++) {
        draw(k, seeded[plane], words);
        inputs[bits + plane] = seeded[plane];
      }
    }
    maps[bits][z].apply(inputs, share, words);
    for (int k = 0; k < z; k++) {
      maps[bits][k].apply(inputs, piece, words);
      for (int plane = 0; plane < bits; plane++) {
        outgoing[k].view.put(piece[plane], 0, words);
      }
    }
  }

  private void draw(int neighbour, long[] plane, int words) {
    Words stock = drawn[neighbour];
    if (stock.view.remaining() < words) {
      Draws draws = committee.sharedWith(neighbour < z ? ahead[neighbour] : behind[neighbour - z]);
      stock.reset(Math.min(DRAWN_WORDS, 256 * words));
      draws.bytes(stock.bytes, 0, stock.length());
    }
    stock.view.get(plane, 0, words);
  }

  void send() {
    for (int k = 0; k < z; k++) {
      committee.send(behind[k], outgoing[k].bytes, outgoing[k].length());
    }
  }

  void receive(int words) {
    for (int k = 0; k < z; k++) {
      incoming[k].reset(words);
      committee.receive(ahead[k], incoming[k].bytes, words * Long.BYTES);
    }
  }

  /** Adds the next pieces that were received to a share. */
  void collect(int bits, long[][] share, int words) {
    for (Words message : incoming) {
      for (int plane = 0; plane < bits; plane++) {
        message.view.get(piece[0], 0, words);
        Planes.xor(share[plane], piece[0], share[plane], words);
      }
    }
  }

  /** Bytes that are read or written as words, from the start. */
  private static final class Words {
    byte[] bytes = new byte[0];
    LongBuffer view = LongBuffer.allocate(0);

    void reset(int words) {
      if (view.capacity() < words) {
        bytes = new byte[words * Long.BYTES];
        view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
      }
      view.clear().limit(words);
    }

    int length() {
      return view.limit() * Long.BYTES;
    }
  }
}
