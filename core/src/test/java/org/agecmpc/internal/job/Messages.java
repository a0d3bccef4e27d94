package org.agecmpc.internal.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;

/** Records every message of a round. */
final class Messages implements Tap {
  /** One message, of residues or of unsigned bytes. */
  record Message(Envelope envelope, List<Integer> cells) {}

  private final List<Message> all = new ArrayList<>();

  @Override
  public synchronized boolean residues(Envelope envelope, Field field, Block residues) {
    return all.add(
        new Message(
            envelope, Arrays.stream(residues.cells(), 0, residues.size()).boxed().toList()));
  }

  @Override
  public synchronized boolean bytes(Envelope envelope, byte[] bytes) {
    return all.add(
        new Message(
            envelope, IntStream.range(0, bytes.length).mapToObj(i -> bytes[i] & 0xff).toList()));
  }

  /** All messages, in each receiver's order. */
  synchronized Stream<Message> all() {
    return all.stream().sorted(Comparator.comparing(message -> message.envelope.to().toString()));
  }

  List<Message> to(PartyId party) {
    return all().filter(message -> message.envelope.to().equals(party)).toList();
  }

  /** Who sent how much to whom. */
  List<String> shapes() {
    return all().map(message -> message.envelope + " " + message.cells.size()).toList();
  }
}
