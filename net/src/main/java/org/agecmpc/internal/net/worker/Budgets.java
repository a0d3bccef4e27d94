package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.wire.Charged;
import org.agecmpc.internal.net.wire.Iterated;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.party.Context;

/**
 * Keeps each owner's count of queries, in spite of parallel rounds, restarts and spares.
 *
 * <p>A worker reserves a query's cost when its round starts. Before a join or the first answer, the
 * members tell each other all that they have charged or reserved, and each holds the union against
 * the limit. Any two rounds share an honest member, so the later of them sees the earlier. Each
 * member then writes the charge to disk, and answers only once all have said that they did. A round
 * that ends before that costs nothing.
 */
final class Budgets {
  private static final int ID_BYTES = 16;
  private static final int ITEM_BYTES = ID_BYTES + Integer.BYTES;

  private final Shelf shelf;
  private final QueryDesk desk;
  private final Set<Reservation> reserved = new HashSet<>();

  Budgets(Shelf shelf, QueryDesk desk) {
    this.shelf = shelf;
    this.desk = desk;
  }

  /** Whether a query, by its id, has a round here. */
  boolean isRunning(String id) {
    synchronized (shelf) {
      return reserved.stream().anyMatch(one -> one.id.equals(id));
    }
  }

  /** Reserves a query's cost for one round, or throws. */
  Reservation reserve(QueryDesk.Admitted admitted) {
    Reservation reservation = new Reservation(admitted);
    synchronized (shelf) {
      reservation
          .conditions
          .limits()
          .keySet()
          .forEach(payer -> reservation.requireWithin(payer, known(payer)));
      reserved.add(reservation);
    }
    return reservation;
  }

  /**
   * The costs of an owner's queries, by id.
   *
   * @param all with those that are only reserved
   */
  private record Costs(Map<String, Integer> charged, Map<String, Integer> all) {

    /** A reserved cost is written as its negative. */
    byte[] toBytes() {
      ByteBuffer bytes = ByteBuffer.allocate(all.size() * ITEM_BYTES);
      all.forEach(
          (id, cost) ->
              bytes
                  .put(HexFormat.of().parseHex(id))
                  .putInt(charged.containsKey(id) ? cost : -cost));
      return bytes.array();
    }

    void add(byte[] told) {
      for (int at = 0; at + ITEM_BYTES <= told.length; at += ITEM_BYTES) {
        String id = HexFormat.of().formatHex(told, at, at + ID_BYTES);
        int cost = ByteBuffer.wrap(told).getInt(at + ID_BYTES);
        all.merge(id, Math.max(1, Math.abs(cost)), Math::max);
        if (cost > 0) {
          charged.merge(id, cost, Math::max);
        }
      }
    }
  }

  private Costs known(String payer) {
    synchronized (shelf) {
      Map<String, Integer> charged = shelf.ledger().charges(payer);
      Costs costs = new Costs(new HashMap<>(charged), new HashMap<>(charged));
      reserved.stream()
          .filter(one -> one.conditions.payers().contains(payer))
          .forEach(one -> costs.all.merge(one.id, one.conditions.cost(), Math::max));
      return costs;
    }
  }

  final class Reservation implements AutoCloseable {
    private final QueryDesk.Admitted admitted;
    private final Conditions conditions;
    private final String id;
    private boolean paid;

    private Reservation(QueryDesk.Admitted admitted) {
      this.admitted = admitted;
      this.conditions = admitted.conditions();
      this.id = admitted.query().id();
    }

    /** A query that this worker has charged is free from then on. */
    private void requireWithin(String payer, Costs costs) {
      if (!known(payer).charged.containsKey(id)) {
        conditions.requireWithin(payer, costs.charged, id);
        if (conditions.exceeds(payer, costs.all, id)) {
          throw new IncompleteException(
              "other queries that are running may use up a policy's queries");
        }
      }
    }

    /** Charges the query together with the other members, once in a round, or throws. */
    void charge(Context context) throws IOException {
      if (paid) {
        return;
      }
      for (String payer : conditions.limits().keySet()) {
        Costs costs = known(payer);
        Gossip.exchange(context, costs.toBytes()).forEach(costs::add);
        requireWithin(payer, costs);
      }
      synchronized (shelf) {
        desk.requireStillAllowed(admitted);
        shelf.add(
            LedgerEntry.newBuilder()
                .setCharged(
                    Charged.newBuilder()
                        .setQuery(admitted.query().file().text())
                        .addAllPayers(conditions.payers())
                        .setCost(conditions.cost()))
                .build());
      }
      Gossip.exchange(context, new byte[0]);
      paid = true;
    }

    /** Counts one release of a fit's derivatives, durably, or throws. */
    void countIteration() throws IOException {
      int most = admitted.query().lowered().protocol().releaseLimit().orElseThrow().total();
      synchronized (shelf) {
        desk.requireStillAllowed(admitted);
        int number = shelf.ledger().iterations(id) + 1;
        if (number > most) {
          throw new RefusedException(
              "this query has had its "
                  + most
                  + " iterations, over all its rounds; ask another, as with another limit on iterations");
        }
        shelf.add(
            LedgerEntry.newBuilder()
                .setIterated(Iterated.newBuilder().setQuery(id).setNumber(number))
                .build());
      }
    }

    @Override
    public void close() {
      synchronized (shelf) {
        reserved.remove(this);
      }
    }
  }
}
