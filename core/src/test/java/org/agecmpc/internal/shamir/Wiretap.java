package org.agecmpc.internal.shamir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;

/** Records every message of residues. */
public final class Wiretap implements Tap {
  /** One message. */
  public record Message(Envelope envelope, int prime, List<Integer> cells) {}

  private final List<Message> messages = new ArrayList<>();

  @Override
  public synchronized boolean residues(Envelope envelope, Field field, Block residues) {
    List<Integer> cells = Arrays.stream(residues.cells(), 0, residues.size()).boxed().toList();
    messages.add(new Message(envelope, field.prime(), cells));
    return true;
  }

  /** What a party received, in the order in which it read it. */
  public synchronized List<Message> to(PartyId party) {
    return messages.stream().filter(message -> message.envelope.to().equals(party)).toList();
  }

  /** Who sent how much to whom, in each receiver's order. */
  public synchronized List<String> shapes() {
    return messages.stream()
        .sorted(Comparator.comparing(message -> message.envelope.to().toString()))
        .map(message -> message.envelope + " " + message.prime + " " + message.cells.size())
        .toList();
  }

  public synchronized long residues() {
    return messages.stream().mapToLong(message -> message.cells.size()).sum();
  }
}
