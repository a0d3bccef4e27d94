package org.agecmpc.internal.party;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * A worker whose messages go nowhere, and who receives zeros. It serves a party that computes
 * alone, and counts what a protocol would send, since that does not depend on the data.
 */
public record Unconnected(int seat, int workers) implements Context {
  @Override
  public PartyId self() {
    return PartyId.worker(seat);
  }

  @Override
  public int[] members() {
    return IntStream.range(0, workers).toArray();
  }

  @Override
  public Entropy entropy() {
    return Entropy.SECURE;
  }

  @Override
  public void send(PartyId to, Block residues) {}

  @Override
  public void send(PartyId to, byte[] bytes, int length) {}

  @Override
  public void offer(PartyId to, Piece piece) {}

  @Override
  public void flush() {}

  @Override
  public void receive(PartyId from, Field field, Block into) {
    into.clear();
  }

  @Override
  public void receive(PartyId from, byte[] into, int length) {
    Arrays.fill(into, 0, length, (byte) 0);
  }

  @Override
  public void begin(String stage) {}

  @Override
  public void progress(double fraction) {}
}
