package org.agecmpc.internal.net.worker;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What queries cost some owners, as the members of a round tell each other. A query is one item
 * with a bit for each owner, so a fleet takes one message.
 */
final class Spending {
  private static final int ID_BYTES = 16;

  /**
   * One query.
   *
   * @param charged false if it is only reserved
   */
  private record Item(int cost, boolean charged, BitSet payers) {}

  private final List<String> payers;
  private final Map<String, Item> items = new HashMap<>();

  /** Starts with what a ledger has charged. All members must name the same owners. */
  Spending(Collection<String> payers, Function<String, Map<String, Integer>> charges) {
    this.payers = List.copyOf(payers);
    for (int at = 0; at < this.payers.size(); at++) {
      for (Map.Entry<String, Integer> charge : charges.apply(this.payers.get(at)).entrySet()) {
        item(charge.getKey(), charge.getValue(), true).payers.set(at);
      }
    }
  }

  private Item item(String id, int cost, boolean charged) {
    Item known = items.get(id);
    Item item =
        known == null
            ? new Item(cost, charged, new BitSet())
            : new Item(Math.max(cost, known.cost), charged || known.charged, known.payers);
    items.put(id, item);
    return item;
  }

  void reserve(String id, Set<String> own, int cost) {
    IntStream.range(0, payers.size())
        .filter(at -> own.contains(payers.get(at)))
        .forEach(at -> item(id, cost, false).payers.set(at));
  }

  private int bitmapBytes() {
    return (payers.size() + Byte.SIZE - 1) / Byte.SIZE;
  }

  private int itemBytes() {
    return ID_BYTES + Integer.BYTES + bitmapBytes();
  }

  /** A reserved cost is written as its negative. */
  byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(items.size() * itemBytes());
    items.forEach(
        (id, item) ->
            bytes
                .put(HexFormat.of().parseHex(id))
                .putInt(item.charged ? item.cost : -item.cost)
                .put(Arrays.copyOf(item.payers.toByteArray(), bitmapBytes())));
    return bytes.array();
  }

  /** Adds what another member has told. */
  void add(byte[] told) {
    for (int at = 0; at + itemBytes() <= told.length; at += itemBytes()) {
      int cost = ByteBuffer.wrap(told).getInt(at + ID_BYTES);
      item(HexFormat.of().formatHex(told, at, at + ID_BYTES), Math.max(1, Math.abs(cost)), cost > 0)
          .payers
          .or(BitSet.valueOf(ByteBuffer.wrap(told, at + ID_BYTES + Integer.BYTES, bitmapBytes())));
    }
  }

  /** The costs of one owner's queries by id, given its place among the owners. */
  Map<String, Integer> costs(int payer, boolean withReserved) {
    Map<String, Integer> costs = new HashMap<>();
    items.forEach(
        (id, item) -> {
          if (item.payers.get(payer) && (item.charged || withReserved)) {
            costs.put(id, item.cost);
          }
        });
    return costs;
  }
}
