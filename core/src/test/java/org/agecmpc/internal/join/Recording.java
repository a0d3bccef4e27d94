package org.agecmpc.internal.join;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;

/** Every message of a round. A coalition is a set of workers, with one bit for each. */
final class Recording implements Tap {
  /** It has bytes or residues, and none of the other. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Message(Envelope envelope, byte[] bytes, int[] residues) {
    boolean isSeeds() {
      return bytes.length >= KeyStream.SEED_BYTES
          && ByteBuffer.wrap(bytes).getLong() == SeededEntropy.MARK;
    }

    boolean enters(int coalition) {
      return holds(coalition, envelope.to()) && !holds(coalition, envelope.from());
    }
  }

  private final List<Message> messages = new ArrayList<>();

  static int[] coalitions(int z) {
    return IntStream.range(0, 1 << (2 * z + 1)).filter(set -> Integer.bitCount(set) == z).toArray();
  }

  private static boolean holds(int coalition, PartyId party) {
    return !party.equals(PartyId.MASTER) && (coalition >> party.index() & 1) != 0;
  }

  @Override
  public synchronized boolean residues(Envelope envelope, Field field, Block residues) {
    return messages.add(
        new Message(envelope, new byte[0], Arrays.copyOf(residues.cells(), residues.size())));
  }

  @Override
  public synchronized boolean bytes(Envelope envelope, byte[] bytes) {
    return messages.add(new Message(envelope, bytes.clone(), new int[0]));
  }

  /** By link, and on each link in order. */
  synchronized List<Message> messages() {
    return messages.stream()
        .sorted(
            Comparator.comparing((Message message) -> message.envelope.to().role())
                .thenComparingInt(message -> message.envelope.to().index())
                .thenComparingInt(message -> message.envelope.from().index()))
        .toList();
  }

  List<String> shape() {
    return messages().stream()
        .map(
            message ->
                message.envelope + " " + message.bytes.length + " " + message.residues.length)
        .toList();
  }

  /** The seeds that a coalition drew or was sent. */
  Predicate<SeededEntropy.Name> knownTo(int coalition) {
    Set<SeededEntropy.Name> received = new HashSet<>();
    for (Message message : messages()) {
      if (message.isSeeds() && message.enters(coalition)) {
        for (int at = 0; at < message.bytes.length; at += KeyStream.SEED_BYTES) {
          received.add(SeededEntropy.Name.read(message.bytes, at));
        }
      }
    }
    return name -> received.contains(name) || (coalition >> name.worker() & 1) != 0;
  }

  /** The opened tags of the first two inputs, in the order that the workers see. */
  List<List<BigInteger>> tags(int workers, int rows) {
    List<List<BigInteger>> tags = new ArrayList<>();
    for (int input = 0; input < 2; input++) {
      BigInteger[] sums = new BigInteger[rows];
      Arrays.fill(sums, BigInteger.ZERO);
      for (int from = 0; from < workers; from++) {
        Envelope wanted =
            new Envelope(
                PartyId.worker(from),
                PartyId.worker((from + 1) % workers),
                "opening the tags of T");
        byte[] terms =
            messages().stream().filter(m -> m.envelope.equals(wanted)).toList().get(input).bytes;
        int size = terms.length / rows;
        for (int row = 0; row < rows; row++) {
          sums[row] = sums[row].xor(new BigInteger(1, terms, row * size, size));
        }
      }
      tags.add(List.of(sums));
    }
    return tags;
  }
}
