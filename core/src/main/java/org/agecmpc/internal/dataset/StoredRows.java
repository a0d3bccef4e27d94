package org.agecmpc.internal.dataset;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.table.Schema;

/**
 * A worker's way from data sets to the tables that a question scans: it joins them, adds the primes
 * that they lack, and keeps both for later questions.
 *
 * <p>Shares from different rounds must never meet, so a kept table serves only if every member has
 * it with the same stamp. Which tables a worker has depends on no data.
 */
public final class StoredRows {
  /** Primes are added to so many neighbouring columns at a time. */
  private static final int SLAB_COLUMNS = 8;

  /** Each is a file and some trips, so a wide table has wider ones. */
  private static final int MOST_SLABS = 8;

  /** The heap for a slab of columns that gets more primes, and for its temporary table. */
  public static final long WIDENING_BYTES = 16 << 20;

  private static final int CELLS_AT_ONCE = 1 << 18;
  private static final int STAMP_BYTES = 16;
  private static final String NO_STAMP = "00".repeat(STAMP_BYTES);

  /**
   * All columns of one data set, as it is or after a join.
   *
   * @param name differs whenever the shares do
   */
  private record Base(
      String name,
      HeldDataset dataset,
      List<String> versions,
      StoredShares shares,
      boolean masked) {}

  private final Evaluator evaluator;
  private final KeptTables kept;
  private final Spills spills;
  private final String stamp;
  private final List<Base> bases = new ArrayList<>();

  /** Agrees on the round's stamp, to which every member adds. */
  public StoredRows(
      Evaluator evaluator,
      Entropy entropy,
      List<HeldDataset> datasets,
      KeptTables kept,
      Spills spills) {
    this.evaluator = evaluator;
    this.kept = kept;
    this.spills = spills;
    byte[] sum = new byte[STAMP_BYTES];
    for (byte[] part : evaluator.exchange(Arrays.copyOf(entropy.freshSeed(), STAMP_BYTES))) {
      for (int at = 0; at < sum.length; at++) {
        sum[at] ^= part[at];
      }
    }
    this.stamp = HexFormat.of().formatHex(sum);
    for (HeldDataset one : datasets) {
      bases.add(
          new Base(
              one.version(), one, List.of(one.version()), one.cells(), one.schema().isMasked()));
    }
  }

  /**
   * Lines up the rows that all data sets have, and tells the master how many they are.
   *
   * @param keys which of its keys each data set is matched on
   */
  public void join(InnerJoin join, List<Integer> keys) {
    List<String> versions = bases.stream().map(base -> base.dataset.version()).toList();
    // The order of a question's inputs must not cost another join.
    List<String> parts =
        IntStream.range(0, bases.size())
            .mapToObj(at -> versions.get(at) + " key " + keys.get(at))
            .toList();
    List<String> names =
        parts.stream()
            .map(part -> part + " joined as " + parts.stream().sorted().toList())
            .toList();
    List<Optional<KeptTables.Kept>> found = agreed(names, any -> true);
    List<KeptTables.Kept> sides =
        new ArrayList<>(found.stream().flatMap(Optional::stream).toList());
    if (sides.size() == names.size()
        && sides.stream().map(KeptTables.Kept::stamp).distinct().count() == 1) {
      join.recall(evaluator, sides.get(0).shares().rows(), sides.get(0).keys());
    } else {
      InnerJoin.Matched matched =
          join.match(
              evaluator,
              IntStream.range(0, bases.size())
                  .mapToObj(at -> side(bases.get(at), keys.get(at)))
                  .toList(),
              spills);
      evaluator.begin("keeping the join");
      sides.clear();
      for (int at = 0; at < names.size(); at++) {
        List<Field> fields = bases.get(at).dataset.basis().fields();
        sides.add(
            kept.keep(
                names.get(at),
                versions,
                new KeptTables.Kept(
                    stamp, matched.keys(), fields, matched.tables().get(at).shares())));
        evaluator.progress((at + 1.0) / names.size());
      }
    }
    for (int at = 0; at < names.size(); at++) {
      KeptTables.Kept side = sides.get(at);
      bases.set(
          at,
          new Base(
              names.get(at) + " in " + side.stamp(),
              bases.get(at).dataset,
              versions,
              side.shares(),
              false));
    }
  }

  private InnerJoin.Side side(Base base, int key) {
    DatasetSchema schema = base.dataset.schema();
    AtRest table =
        new AtRest(evaluator, schema.schema(), base.shares, base.shares.rows(), base.masked);
    return new InnerJoin.Side(schema.name(), table, base.dataset.key(key), base.dataset.basis());
  }

  /** A view of one of the data sets in all the round's primes, after its mask if it has one. */
  public StoredShares read(int input, View view) {
    return read(input, view, evaluator.basis().primes());
  }

  /** The same in so many first primes. */
  public StoredShares read(int input, View view, int primes) {
    Base base = bases.get(input);
    List<Formula> formulas =
        new ArrayList<>(base.masked ? List.of(Formula.of(Formula.ONE)) : List.of());
    formulas.addAll(view.formulas());
    return read(base, formulas, primes);
  }

  private StoredShares read(Base base, List<Formula> formulas, int primes) {
    int start = base.masked ? Formula.ONE : 0;
    Basis stored = base.dataset.basis();
    List<ViewShares.Slab> slabs =
        new ArrayList<>(List.of(new ViewShares.Slab(start, stored.fields(), base.shares)));
    int lacking = primes - stored.primes();
    int slab = slabColumns(base);
    if (lacking > 0) {
      List<Integer> firsts =
          formulas.stream()
              .flatMap(formula -> formula.weights().keySet().stream())
              .filter(column -> column >= start)
              .map(column -> (column - start) / slab * slab)
              .distinct()
              .sorted()
              .toList();
      List<String> names =
          firsts.stream().map(first -> base.name + " from column " + first).toList();
      List<Optional<KeptTables.Kept>> found =
          agreed(names, table -> table.fields().size() >= lacking);
      Basis more = evaluator.basis().part(stored.primes(), lacking);
      for (int at = 0; at < names.size(); at++) {
        KeptTables.Kept added =
            found.get(at).isPresent()
                ? found.get(at).orElseThrow()
                : widen(base, firsts.get(at), more, names.get(at));
        slabs.add(new ViewShares.Slab(start + firsts.get(at), added.fields(), added.shares()));
      }
    }
    return new ViewShares(base.shares.rows(), base.masked, formulas, slabs);
  }

  private static int slabColumns(Base base) {
    return Math.max(SLAB_COLUMNS, (base.shares.columns() - 1) / MOST_SLABS + 1);
  }

  /** Shares some columns in more primes, exactly, and keeps them. */
  private KeptTables.Kept widen(Base base, int first, Basis more, String name) {
    evaluator.begin("adding primes to " + base.dataset.schema().name());
    int width = Math.min(slabColumns(base), base.shares.columns() - first);
    int start = base.masked ? Formula.ONE : 0;
    int[] columns = IntStream.range(start + first, start + first + width).toArray();
    Schema schema = base.dataset.schema().schema();
    int[] scales =
        Arrays.stream(columns)
            .map(column -> column == Formula.ONE ? 0 : schema.scale(column))
            .toArray();
    BigInteger bound =
        schema
            .bound(Arrays.stream(columns).filter(column -> column != Formula.ONE).toArray())
            .max(BigInteger.ONE);
    Basis stored = base.dataset.basis();
    Basis enough = stored.covering(Division.roughRange(bound, stored.z()));
    int rows = base.shares.rows();
    StoredShares slab =
        new ViewShares(
            rows,
            base.masked,
            Arrays.stream(columns).mapToObj(Formula::of).toList(),
            List.of(new ViewShares.Slab(start, stored.fields(), base.shares)));
    try (Spill spill = spills.create(more, rows, List.of(new ColumnRun(0, width)))) {
      int step = CELLS_AT_ONCE / slabColumns(base);
      for (int row = 0; row < rows; row += step) {
        int count = Math.min(step, rows - row);
        Residues units =
            evaluator.read(slab, enough, row, count).timesPowersOfTen(scales).within(bound);
        spill.write(
            row,
            Conversion.toBasis(evaluator, units, more)
                .timesPowersOfTen(Arrays.stream(scales).map(scale -> -scale).toArray()));
        evaluator.progress((double) (row + count) / rows);
      }
      return kept.keep(name, base.versions, new KeptTables.Kept(stamp, 0, more.fields(), spill));
    }
  }

  /**
   * Some columns of one of the data sets as they are, in all the round's primes.
   *
   * @param columns places in its schema, or -1 for the one that is 1 in all rows but padding
   */
  public StoredShares columns(int input, List<Integer> columns) {
    return read(
        bases.get(input), columns.stream().map(Formula::of).toList(), evaluator.basis().primes());
  }

  /** This worker's notes of a name, if all members have theirs from one round. */
  public Optional<byte[]> recall(String name) {
    Optional<KeptTables.Notes> found = kept.findNotes(name);
    byte[] own = HexFormat.of().parseHex(found.map(KeptTables.Notes::stamp).orElse(NO_STAMP));
    boolean agreed = evaluator.exchange(own).stream().allMatch(other -> Arrays.equals(own, other));
    return found.filter(any -> agreed).map(KeptTables.Notes::bytes);
  }

  /** Keeps this round's notes for as long as all its data sets stay as they are. */
  public void note(String name, byte[] bytes) {
    kept.keepNotes(
        name,
        bases.stream().map(base -> base.dataset.version()).toList(),
        new KeptTables.Notes(stamp, bytes));
  }

  /** For each name, the suitable table that all members have from one round, if there is one. */
  private List<Optional<KeptTables.Kept>> agreed(
      List<String> names, Predicate<KeptTables.Kept> suits) {
    List<Optional<KeptTables.Kept>> found =
        new ArrayList<>(names.stream().map(name -> kept.find(name).filter(suits)).toList());
    byte[] own =
        HexFormat.of()
            .parseHex(
                found.stream()
                    .map(table -> table.map(KeptTables.Kept::stamp).orElse(NO_STAMP))
                    .collect(Collectors.joining()));
    for (byte[] other : evaluator.exchange(own)) {
      for (int at = 0, from = 0; at < found.size(); at++, from += STAMP_BYTES) {
        if (!Arrays.equals(own, from, from + STAMP_BYTES, other, from, from + STAMP_BYTES)) {
          found.set(at, Optional.empty());
        }
      }
    }
    return found;
  }
}
