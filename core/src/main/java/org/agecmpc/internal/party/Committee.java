package org.agecmpc.internal.party;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The 2z + 1 workers of a round on whole shares, as one of them sees them, with a seed for each
 * pair. A seat is a worker's position among them. The seats form a ring, so every other worker is
 * from 1 to z steps ahead, or as many behind. For one thread.
 */
public final class Committee {
  private final Context context;
  private final int[] members;
  private final int self;
  private final Map<Integer, Draws> bySeat = new HashMap<>();
  private byte[] buffer = new byte[0];
  private long sent;

  /** Agrees on new seeds with the other members. */
  public Committee(Context context) {
    this.context = context;
    members = context.members();
    if (members.length % 2 == 0) {
      throw new IllegalArgumentException("a round on whole shares has exactly 2z + 1 workers");
    }
    self = Arrays.binarySearch(members, context.self().index());
    List<int[]> pairs = new ArrayList<>();
    for (int seat = 0; seat < size(); seat++) {
      for (int steps = 1; steps <= z(); steps++) {
        pairs.add(new int[] {seat, (seat + steps) % size()});
      }
    }
    agree(pairs)
        .forEach((at, draws) -> bySeat.put(pairs.get(at)[0] + pairs.get(at)[1] - self, draws));
  }

  /** New randomness for each group of seats, by its position in the list; none for an outsider. */
  public Map<Integer, Draws> agree(List<int[]> groups) {
    return GroupSeeds.agree(context, groups.stream().map(this::workers).toList());
  }

  public Entropy entropy() {
    return context.entropy();
  }

  public int size() {
    return members.length;
  }

  public int z() {
    return members.length / 2;
  }

  /** This worker's seat. */
  public int self() {
    return self;
  }

  /** The seat so many steps ahead, or behind for a negative number. */
  public int ahead(int steps) {
    return Math.floorMod(self + steps, size());
  }

  public int[] seats() {
    return IntStream.range(0, size()).toArray();
  }

  /** The position of this worker among some seats, or −1. */
  public int placeIn(int[] seats) {
    return placeOf(self, seats);
  }

  /** The position of a seat among some seats, or −1. */
  public static int placeOf(int seat, int[] seats) {
    for (int at = 0; at < seats.length; at++) {
      if (seats[at] == seat) {
        return at;
      }
    }
    return -1;
  }

  /** The numbers of the workers in some seats. */
  public int[] workers(int[] seats) {
    return Arrays.stream(seats).map(seat -> members[seat]).toArray();
  }

  /** What only this worker and one other can draw. */
  public Draws sharedWith(int seat) {
    return Objects.requireNonNull(bySeat.get(seat));
  }

  /** Room for one message, which the next call takes back. */
  public byte[] buffer(int length) {
    if (buffer.length < length) {
      buffer = new byte[length];
    }
    return buffer;
  }

  public void send(int seat, byte[] bytes, int length) {
    sent += length;
    context.send(PartyId.worker(members[seat]), bytes, length);
  }

  public void receive(int seat, byte[] into, int length) {
    context.receive(PartyId.worker(members[seat]), into, length);
  }

  /** The bytes that this worker has sent to the others, without seeds. */
  public long sent() {
    return sent;
  }
}
