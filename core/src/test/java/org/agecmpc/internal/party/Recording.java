package org.agecmpc.internal.party;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;

/** Every message of a round. */
public final class Recording implements Tap {
  /**
   * It has bytes or residues, and none of the other.
   *
   * @param prime 2 for bytes
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Message(Envelope envelope, int prime, byte[] bytes, int[] residues) {
    boolean isSeeds() {
      return SeededEntropy.areSeeds(bytes);
    }

    boolean enters(Coalition coalition) {
      return coalition.holds(envelope.to()) && !coalition.holds(envelope.from());
    }
  }

  private final List<Message> messages = new ArrayList<>();

  @Override
  public synchronized boolean residues(Envelope envelope, Field field, Block residues) {
    int[] cells = Arrays.copyOf(residues.cells(), residues.size());
    return messages.add(new Message(envelope, field.prime(), new byte[0], cells));
  }

  @Override
  public synchronized boolean bytes(Envelope envelope, byte[] bytes) {
    return messages.add(new Message(envelope, 2, bytes.clone(), new int[0]));
  }

  /** By link, and on each link in order. */
  public synchronized List<Message> messages() {
    return messages.stream()
        .sorted(
            Comparator.comparing((Message message) -> message.envelope.to().role())
                .thenComparingInt(message -> message.envelope.to().index())
                .thenComparing(message -> message.envelope.from().role())
                .thenComparingInt(message -> message.envelope.from().index()))
        .toList();
  }

  /** What one party sent another, in order. */
  public List<Message> between(PartyId from, PartyId to) {
    return messages().stream()
        .filter(message -> message.envelope.from().equals(from) && message.envelope.to().equals(to))
        .toList();
  }

  /** All but seeds that reaches a coalition from outside, in the order of {@link #messages}. */
  public List<Message> viewOf(Coalition coalition) {
    return messages().stream()
        .filter(message -> message.enters(coalition) && !message.isSeeds())
        .toList();
  }

  /** Who sent how much to whom. */
  public List<String> shape() {
    return messages().stream()
        .map(
            message ->
                message.envelope + " " + message.bytes.length + " " + message.residues.length)
        .toList();
  }
}
