package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.NoisePrice;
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
 *
 * <p>An owner's ε is reserved and told in the same way, but spent only with a noisy answer.
 *
 * <p>A fleet's new batches go the same way. No member writes them until all have reserved them, so
 * queries that race cannot leave two workers with batches that rule each other out.
 */
final class Budgets {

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
      reservation.requireWithin(reservation.known());
      reservation.requireWithinBudgets(reservation.knownEpsilons());
      if (reservation.price.cost() > 0 && isRunning(reservation.id)) {
        throw new IncompleteException("another round of this query is drawing its noise");
      }
      reserved.forEach(reservation::requireSameBatches);
      reserved.add(reservation);
    }
    return reservation;
  }

  final class Reservation implements AutoCloseable {
    private final QueryDesk.Admitted admitted;
    private final Conditions conditions;
    private final String id;
    private final NoisePrice price;
    private boolean paid;

    private Reservation(QueryDesk.Admitted admitted) {
      this.admitted = admitted;
      this.conditions = admitted.conditions();
      this.id = admitted.query().id();
      this.price = NoisePrice.of(admitted.query());
    }

    /** What this worker has charged or reserved of the owners that have a limit. */
    private Spending known() {
      synchronized (shelf) {
        Spending spending = new Spending(conditions.limits().keySet(), shelf.ledger()::charges);
        reserved.forEach(
            one -> spending.reserve(one.id, one.conditions.payers(), one.conditions.cost()));
        return spending;
      }
    }

    private void requireWithin(Spending spending) {
      requireAffordable(
          "queries",
          conditions.limits().keySet(),
          Ledger::charges,
          spending,
          (payer, costs) -> conditions.requireWithin(payer, costs, id),
          (payer, costs) -> conditions.exceeds(payer, costs, id));
    }

    /**
     * Holds the query to one setting of some owners. One that this worker has charged is free from
     * then on.
     */
    private void requireAffordable(
        String setting,
        Set<String> owners,
        BiFunction<Ledger, String, Map<String, Integer>> charged,
        Spending spending,
        BiConsumer<String, Map<String, Integer>> require,
        BiPredicate<String, Map<String, Integer>> exceeds) {
      List<String> payers = List.copyOf(owners);
      boolean contested = false;
      synchronized (shelf) {
        for (int at = 0; at < payers.size(); at++) {
          if (!charged.apply(shelf.ledger(), payers.get(at)).containsKey(id)) {
            require.accept(payers.get(at), spending.costs(at, false));
            contested |= exceeds.test(payers.get(at), spending.costs(at, true));
          }
        }
      }
      if (contested) {
        throw new IncompleteException(
            "other queries that are running may use up a policy's " + setting);
      }
    }

    /** The same of ε. */
    private Spending knownEpsilons() {
      synchronized (shelf) {
        Spending spending = new Spending(price.budgets().keySet(), shelf.ledger()::epsilons);
        reserved.stream()
            .filter(one -> one.price.cost() > 0)
            .forEach(one -> spending.reserve(one.id, one.conditions.payers(), one.price.cost()));
        return spending;
      }
    }

    private void requireWithinBudgets(Spending spending) {
      requireAffordable(
          "epsilon",
          price.budgets().keySet(),
          Ledger::epsilons,
          spending,
          price::requireWithin,
          price::exceeds);
    }

    /** The batches that it needs and the ledger lacks. For a caller that holds the shelf's lock. */
    private List<LedgerEntry> openings() {
      return admitted.query().datasets().stream()
          .flatMap(dataset -> dataset.opening().stream())
          .filter(entry -> !shelf.ledger().has(entry))
          .toList();
    }

    private void requireSameBatches(Reservation other) {
      for (LedgerEntry own : openings()) {
        String dataset = own.getBatched().getDataset();
        if (other.openings().stream()
            .anyMatch(its -> its.getBatched().getDataset().equals(dataset) && !its.equals(own))) {
          throw new IncompleteException(
              "another query that is running puts the rows of " + dataset + " into other batches");
        }
      }
    }

    /** Charges the query together with the other members, once in a round, or throws. */
    void charge(Context context) throws IOException {
      if (paid) {
        return;
      }
      if (!conditions.limits().isEmpty()
          || admitted.query().datasets().stream().anyMatch(Dataset::isFleet)) {
        Spending spending = known();
        Gossip.exchange(context, spending.toBytes()).forEach(spending::add);
        requireWithin(spending);
      }
      if (!price.budgets().isEmpty()) {
        Spending spending = knownEpsilons();
        Gossip.exchange(context, spending.toBytes()).forEach(spending::add);
        requireWithinBudgets(spending);
      }
      synchronized (shelf) {
        desk.requireStillAllowed(admitted);
        for (LedgerEntry batches : openings()) {
          shelf.add(batches);
        }
        shelf.add(charged(""));
      }
      Gossip.exchange(context, new byte[0]);
      paid = true;
    }

    private LedgerEntry charged(String noise) {
      return LedgerEntry.newBuilder()
          .setCharged(
              Charged.newBuilder()
                  .setQuery(admitted.query().file().text())
                  .addAllPayers(conditions.payers())
                  .setCost(conditions.cost())
                  .setNoise(noise))
          .build();
    }

    /**
     * Spends the query's ε on the answer with some stamp, together with the other members, or
     * throws.
     */
    void chargeNoise(Context context, String stamp) throws IOException {
      charge(context);
      synchronized (shelf) {
        requireNoNoiseBut(Set.of(stamp));
        desk.requireStillAllowed(admitted);
        shelf.add(charged(stamp));
      }
      Gossip.exchange(context, new byte[0]);
    }

    /** Refuses if the query has paid for any answer but those with some stamps. */
    void requireNoNoiseBut(Set<String> stamps) {
      synchronized (shelf) {
        if (shelf.ledger().request(id).stream()
            .flatMap(one -> one.noises().stream())
            .anyMatch(other -> !stamps.contains(other))) {
          throw new RefusedException(
              "this query has had its noisy answer, and too few workers of this round still keep that; one charge buys no second noise, so ask with another epsilon, which is charged anew");
        }
      }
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
