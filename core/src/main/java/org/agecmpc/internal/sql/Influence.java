package org.agecmpc.internal.sql;

import static org.agecmpc.internal.sql.Origin.product;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.Merge;

/**
 * The most that the rows of an origin can change when all rows of one person leave one table. It
 * follows from the schemas alone, and holds whatever the conditions are.
 */
final class Influence {
  /** How many rows go, and how many come. One that gets other values does both. */
  record Change(long gone, long come) {
    private static final Change NONE = new Change(0, 0);

    long rows() {
      return gone + come;
    }

    private Change plus(Change other) {
      return new Change(sum(gone, other.gone), sum(come, other.come));
    }

    private Change times(long factor) {
      return new Change(product(gone, factor), product(come, factor));
    }
  }

  /** What a key has to do with the person. */
  enum Tie {
    NONE,
    /** Every changed row has the person's own value of it. */
    OWN,
    /** Also, no row with that value is left. */
    ERASED
  }

  /** How many values of a key the changed rows have. */
  record Spread(long values, Tie tie) {
    private static final Spread NONE = new Spread(0, Tie.NONE);

    private boolean isConfined() {
      return values == 0 || tie != Tie.NONE;
    }

    /** That of the changes of both. */
    private Spread and(Spread other, boolean erased) {
      long both = sum(values, other.values);
      return both > 0 && isConfined() && other.isConfined()
          ? new Spread(1, erased ? Tie.ERASED : Tie.OWN)
          : new Spread(both, Tie.NONE);
    }
  }

  private record Place(Origin origin, Key key) {}

  private final int table;
  private final Map<Place, Spread> spreads = new HashMap<>();

  /** Of the people of the table at some position in the catalog. */
  Influence(int table) {
    this.table = table;
  }

  private static long sum(long a, long b) {
    return Math.min(Origin.COUNTLESS, a + b);
  }

  Change on(Origin origin) {
    if (origin instanceof StoredOrigin stored) {
      return stored.position == table ? new Change(stored.rowsOfPerson(), 0) : Change.NONE;
    } else if (origin instanceof StackedOrigin union) {
      return union.parts.stream().map(this::on).reduce(Change.NONE, Change::plus);
    } else if (origin instanceof FoldedOrigin folded) {
      return ofWholeKeys(on(folded, folded.key), folded.multiplicity(folded.key).rows());
    }
    JoinedOrigin join = (JoinedOrigin) origin;
    long lefts = join.left.multiplicity(join.leftKey).rows();
    long partners =
        join.kind == Merge.Kind.MARK ? 1 : join.right.multiplicity(join.rightKey).rows();
    long ofKey = product(lefts, partners);
    // In a left join or an EXISTS, a right row that goes changes the left rows of its key.
    long changed = product(on(join.right, join.rightKey).values, ofKey);
    Change byRows =
        on(join.left)
            .times(partners)
            .plus(
                join.kind == Merge.Kind.PAIRS
                    ? on(join.right).times(lefts)
                    : new Change(changed, changed));
    Change byKeys = ofWholeKeys(on(join, join.leftKey), ofKey);
    return new Change(Math.min(byRows.gone, byKeys.gone), Math.min(byRows.come, byKeys.come));
  }

  /** The change if some keys, which have up to so many rows each, change altogether. */
  static Change ofWholeKeys(Spread keys, long rows) {
    return new Change(keys.values, keys.tie == Tie.ERASED ? 0 : keys.values).times(rows);
  }

  /** Takes a canonical key. */
  Spread on(Origin origin, Key key) {
    Place place = new Place(origin, key);
    Spread spread = spreads.get(place);
    if (spread == null) {
      spread = find(origin, key);
      spreads.put(place, spread);
    }
    return spread;
  }

  private Spread find(Origin origin, Key key) {
    if (origin instanceof StoredOrigin stored) {
      return stored.position == table && key.index() == 0
          ? new Spread(1, Tie.ERASED)
          : new Spread(on(stored).gone, Tie.NONE);
    } else if (origin instanceof StackedOrigin union) {
      List<Spread> parts =
          IntStream.range(0, union.parts.size())
              .mapToObj(at -> on(union.parts.get(at), union.keys.get(key.index()).get(at)))
              .toList();
      boolean erased = parts.stream().allMatch(part -> part.tie == Tie.ERASED);
      return parts.stream().reduce(Spread.NONE, (a, b) -> a.and(b, erased));
    } else if (origin instanceof FoldedOrigin folded) {
      Spread keys = on(folded.input.origin(), folded.inputKey);
      if (folded.keyless && keys.values > 0) {
        throw new BadInputException(
            "noise cannot hide a person in this query: the rows of %s whose key is null make one group, which any number of people share; leave them out with IS NOT NULL before you group"
                .formatted(folded.name()));
      }
      return keys;
    }
    return ofJoin((JoinedOrigin) origin, key);
  }

  private Spread ofJoin(JoinedOrigin join, Key key) {
    Spread left = on(join.left, join.leftKey);
    Spread right = on(join.right, join.rightKey);
    boolean inner = join.kind == Merge.Kind.PAIRS;
    if (key.equals(join.leftKey)) {
      return left.and(right, left.tie == Tie.ERASED || (inner && right.tie == Tie.ERASED));
    } else if (join.isLeft(key)) {
      return beside(on(join.left, key), right, join.left.multiplicity(join.leftKey).rows());
    }
    return inner
        ? beside(on(join.right, key), left, join.right.multiplicity(join.rightKey).rows())
        : new Spread(sum(on(join).rows(), 0), Tie.NONE);
  }

  /** Each changed key of the other side reaches some rows of this one, with any values. */
  private static Spread beside(Spread own, Spread other, long rows) {
    return other.values == 0
        ? own
        : new Spread(sum(own.values, product(other.values, rows)), Tie.NONE);
  }
}
