package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;

/**
 * What one person of any hidden table can change of a query's rows, under the cap that lessens it
 * most. Hidden are the tables with a budget, or all if none has one.
 */
final class Sensitivity {
  /** At most so many rows count for each value of a key. */
  record Cap(Key key, int rows) {}

  private record Hidden(Catalog.Table table, Influence influence) {}

  private final Origin origin;
  private final List<Hidden> hidden;
  private Optional<Cap> cap = Optional.empty();

  Sensitivity(Frame frame, Catalog catalog) {
    this.origin = frame.origin();
    List<Catalog.Table> tables = catalog.tables();
    boolean any = tables.stream().anyMatch(table -> table.privacy().budgeted());
    this.hidden =
        IntStream.range(0, tables.size())
            .filter(at -> !any || tables.get(at).privacy().budgeted())
            .mapToObj(at -> new Hidden(tables.get(at), new Influence(at)))
            .toList();
    for (Cap other : caps(frame)) {
      cap = rows(Optional.of(other)) < rows(cap) ? Optional.of(other) : cap;
    }
    if (rows() >= Origin.COUNTLESS) {
      throw new BadInputException(
          "noise cannot hide a person in this query, since one could change billions of its rows; use fewer joins on keys that repeat, or have the owners state a lower rows-per-value");
    }
  }

  /** An owner's cap is on its people, so it needs a key that still tells them apart. */
  private List<Cap> caps(Frame frame) {
    List<Cap> caps = new ArrayList<>();
    for (Crowd crowd : frame.crowds()) {
      for (Key key : crowd.key().map(origin::canonical).stream().toList()) {
        for (Hidden one : hidden) {
          OptionalInt most = one.table.privacy().rowsPerKey();
          if (most.isPresent() && one.influence.on(origin, key).tie() != Influence.Tie.NONE) {
            caps.add(new Cap(key, most.getAsInt()));
          }
        }
      }
    }
    return caps;
  }

  Optional<Cap> cap() {
    return cap;
  }

  /** The names of the hidden tables. */
  String tables() {
    return hidden.stream().map(one -> one.table.name()).collect(Collectors.joining(" or "));
  }

  /** The most rows that go or come, in all groups together. */
  long rows() {
    return rows(cap);
  }

  /** Under a cap, a row that goes can let another in, and one that comes can push another out. */
  private long rows(Optional<Cap> under) {
    long most = 1;
    for (Hidden one : hidden) {
      long rows = one.influence.on(origin).rows();
      if (under.isPresent()) {
        Influence.Spread keys = one.influence.on(origin, under.get().key);
        rows = Math.min(2 * rows, Influence.ofWholeKeys(keys, under.get().rows).rows());
      }
      most = Math.max(most, rows);
    }
    return most;
  }

  /** The most by which the numbers of different keys in some groups change together, uncapped. */
  long keys(Key key, int groups) {
    return hidden.stream()
        .mapToLong(
            one ->
                Math.min(
                    one.influence.on(origin).rows(),
                    one.influence.on(origin, key).values() * groups))
        .reduce(1, Math::max);
  }
}
