package org.agecmpc.internal.net.worker;

import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.wire.LedgerEntry;

/** Lets tests in other packages look into a worker's shelf, and corrupt the worker. */
public final class Shelves {
  private Shelves() {}

  /** Has a worker run every query whose data sets it has, whoever asks and whatever it costs. */
  public static void enforceNothing(WorkerNode node) {
    QueryRounds honest = node.service.datasets.queries;
    Shelf shelf = honest.shelf();
    QueryDesk lax =
        new QueryDesk(shelf, () -> {}) {
          @Override
          Admitted admit(Member caller, String id, String text) {
            QueryFile file = QueryFile.parse(text);
            synchronized (shelf) {
              List<Dataset> datasets =
                  Query.datasetsOf(file, shelf.ledger().catalog())
                      .orElseGet(
                          () ->
                              file.datasets().stream()
                                  .map(name -> shelf.ledger().catalog().find(name).orElseThrow())
                                  .toList());
              return new Admitted(
                  Query.of(file.analyst(), file.question(), datasets),
                  new Conditions(new TreeSet<>(), new TreeMap<>(), Set.of(), new TreeSet<>(), 1));
            }
          }

          @Override
          void requireStillAllowed(Admitted admitted) {}
        };
    node.service.datasets.queries =
        new QueryRounds(
            honest.identity(),
            honest.scratch(),
            shelf,
            lax,
            new Budgets(shelf, lax),
            honest.rounds());
  }

  /** Has a worker say that its ledger has an entry which nobody sent it. */
  public static void forge(WorkerNode node, LedgerEntry entry) {
    Shelf shelf = node.service.datasets.shelf;
    synchronized (shelf) {
      shelf.ledger().add(entry);
    }
  }

  /** Sets the day on which a worker believes it is. */
  public static void travel(WorkerNode node, LocalDate day) {
    node.service.datasets.shelf.clock =
        Clock.fixed(day.atStartOfDay().toInstant(ZoneOffset.UTC), ZoneOffset.UTC);
  }

  /** Reads something off a worker's ledger. */
  public static <T> T look(WorkerNode node, Function<Ledger, T> reader) {
    Shelf shelf = node.service.datasets.shelf;
    synchronized (shelf) {
      return reader.apply(shelf.ledger());
    }
  }

  public static long keptBytes(WorkerNode node) {
    return node.service.datasets.shelf.kept.diskBytes();
  }

  public static boolean isIdle(WorkerNode node) {
    return node.service.rounds.loans.reserved() == 0;
  }

  public static int rounds(WorkerNode node) {
    return node.service.rounds.running();
  }
}
