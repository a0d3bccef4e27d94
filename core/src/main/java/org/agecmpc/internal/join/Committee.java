package org.agecmpc.internal.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.GroupSeeds;
import org.agecmpc.internal.party.PartyId;

/**
 * The 2z + 1 workers of a round as one of them sees them, with the seeds that it shares. A seat is
 * a worker's position among them, and a group is a set of seats with one bit for each.
 */
final class Committee {
  private final Context context;
  private final int[] members;
  private final int self;
  private final List<Integer> passes;
  private final Map<Integer, Draws> byGroup = new HashMap<>();

  /** Agrees on new seeds for each pair of workers, and for each group of z + 1. */
  Committee(Context context) {
    this.context = context;
    members = context.members();
    self = Arrays.binarySearch(members, context.self().index());
    passes = revolvingDoor(size(), z() + 1);
    List<Integer> groups = new ArrayList<>(passes);
    if (z() > 1) {
      groups.addAll(revolvingDoor(size(), 2));
    }
    GroupSeeds.agree(context, groups.stream().map(this::workers).toList())
        .forEach((position, draws) -> byGroup.put(groups.get(position), draws));
  }

  /** All groups of a size, in an order in which each step exchanges one seat for another. */
  static List<Integer> revolvingDoor(int seats, int size) {
    if (size == 0 || size == seats) {
      return List.of((1 << size) - 1);
    }
    List<Integer> withLast = new ArrayList<>(revolvingDoor(seats - 1, size - 1));
    Collections.reverse(withLast);
    List<Integer> groups = new ArrayList<>(revolvingDoor(seats - 1, size));
    withLast.forEach(group -> groups.add(group | 1 << (seats - 1)));
    return groups;
  }

  Context context() {
    return context;
  }

  int size() {
    return members.length;
  }

  int z() {
    return members.length / 2;
  }

  int self() {
    return self;
  }

  /** The group of each pass of a shuffle. Any z workers are all outside one of them. */
  List<Integer> passes() {
    return passes;
  }

  int firstGroup() {
    return passes.get(0);
  }

  int lastGroup() {
    return passes.get(passes.size() - 1);
  }

  boolean isIn(int group) {
    return (group >> self & 1) != 0;
  }

  int[] seats(int group) {
    return IntStream.range(0, size()).filter(seat -> (group >> seat & 1) != 0).toArray();
  }

  /** A group's seats but this worker's. */
  int[] others(int group) {
    return seats(group & ~(1 << self));
  }

  int[] workers(int group) {
    return Arrays.stream(seats(group)).map(seat -> members[seat]).toArray();
  }

  PartyId party(int seat) {
    return PartyId.worker(members[seat]);
  }

  /** What only this worker and one other can draw. */
  Draws sharedWith(int seat) {
    return Objects.requireNonNull(byGroup.get(1 << self | 1 << seat));
  }

  /** Returns a new seed that only one of the {@link #passes} has. */
  byte[] seedOf(int group) {
    byte[] seed = new byte[KeyStream.SEED_BYTES];
    Objects.requireNonNull(byGroup.get(group)).bytes(seed, 0, seed.length);
    return seed;
  }
}
