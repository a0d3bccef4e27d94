package org.agecmpc.internal.survival;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.SharedTable;

/**
 * Both sides of a round that gives some curves, with its primes and its cost. The table and its
 * sort take few primes, and each later step adds those that it needs.
 */
public record CurveRound(CurveDesign design) {

  /** Sorting holds so many copies of the table at once. */
  private static final int COPIES_OF_THE_TABLE = 6;

  /** A row's key as bits, twice, and its place. */
  private static final int SORTING_BYTES = 160;

  /** What the primes' product must exceed, beside what the table needs. */
  public BigInteger range(int z) {
    Shuffle.requireZ("a survival curve", z);
    BigInteger stamps = TimeOrder.stampBound(design);
    return Sorting.range(stamps, design.mostRows().longValue(), z).max(Signs.range(stamps));
  }

  private Basis few(Basis basis) {
    return basis.covering(range(basis.z()));
  }

  /** Adds all that the round opens. */
  public Leakage addTo(Leakage leakage) {
    return new CurveGate(design).addTo(leakage);
  }

  /** A worker's side. */
  public void work(Evaluator evaluator, SharedTable table) {
    Basis few = few(evaluator.basis());
    CurveGate gate = new CurveGate(design);
    Basis last = gate.basis(few);
    List<Residues> unsorted = new ArrayList<>();
    List<Residues> counts = new ArrayList<>();
    // A row that does not count keeps an empty table from being a case of its own.
    read(evaluator, Residues.filled(few, 1, design.width(), BigInteger.ZERO), unsorted, counts);
    table.forEach(
        evaluator,
        few,
        table.batchRows(few),
        batch -> read(evaluator, batch.unmasked(), unsorted, counts));

    evaluator.begin("sorting");
    Residues rows = Residues.below(unsorted);
    unsorted.clear();
    TimeOrder order = TimeOrder.of(evaluator, design, rows);
    evaluator.begin("estimating survival");
    KaplanMeier.Points points = new KaplanMeier(design).run(evaluator, order);
    Residues test = Residues.filled(last, 1, LogRank.RESULTS, BigInteger.ZERO);
    if (design.groups() > 1) {
      evaluator.begin("comparing the groups");
      test = new LogRank(design).run(evaluator, order);
    }

    evaluator.begin("checking counts");
    Residues all = totals(evaluator, counts.stream().reduce(Residues::plus).orElseThrow(), last);
    int cells = all.size() - 2;
    gate.release(
        evaluator,
        gate.gated(
            evaluator,
            new CurveGate.Counts(
                all.slice(0, design.groups(), cells / design.groups()),
                all.slice(cells, 1, 1),
                all.slice(cells + 1, 1, 1)),
            points.in(last),
            test.in(last)));
  }

  private void read(
      Evaluator evaluator, Residues cells, List<Residues> unsorted, List<Residues> counts) {
    unsorted.add(TimeOrder.unsorted(evaluator, design, cells));
    Residues ones = Residues.ones(cells.basis(), cells.rows());
    Residues sets =
        Residues.beside(
            List.of(ones, cells.select(CurveDesign.EVENT), cells.select(design.branchColumns())));
    counts.add(
        Residues.concat(
            List.of(
                evaluator.transposeTimes(cells.select(design.groupColumns()), sets),
                evaluator.transposeTimes(
                    cells.select(CurveDesign.LEFT_OUT, CurveDesign.ODD), ones))));
  }

  private Residues totals(Evaluator evaluator, Residues counts, Basis into) {
    return Conversion.toBasis(evaluator, counts.within(design.mostRows()), into);
  }

  /** The master's side. */
  public Curves lead(MasterSide master) {
    CurveGate gate = new CurveGate(design);
    return gate.receive(master.in(gate.basis(few(master.basis()))));
  }

  /** The most that the workers send each other, beside what the table takes. */
  public long betweenWorkers(Traffic traffic) {
    Traffic few = new Traffic(few(traffic.basis()));
    CurveGate gate = new CurveGate(design);
    long counts = design.groups() * (2L + design.branches()) + 2;
    return few.reshare(design.rows())
        + Sorting.bytes(few, TimeOrder.stampBound(design), design.rows(), 1 + design.groups())
        + new KaplanMeier(design).bytes(few)
        + (design.groups() > 1 ? new LogRank(design).bytes(few) : 0)
        + few.conversion(design.mostRows(), true, gate.basis(few.basis()), counts)
        + gate.bytes(few);
  }

  public long withMaster(Traffic traffic) {
    return new Traffic(new CurveGate(design).basis(few(traffic.basis())))
        .withMaster(
            addTo(Leakage.NONE).toMaster().values().stream().mapToLong(Long::longValue).sum());
  }

  /** The heap that a worker takes, beside its batches and what the table takes. */
  public long heap(Basis basis) {
    Basis few = few(basis);
    long table = (2L + design.groups()) * few.primes();
    long residues =
        Math.max(
            COPIES_OF_THE_TABLE * table, 2 * table + new KaplanMeier(design).residuesPerRow(few));
    return design.rows() * (residues * Integer.BYTES + SORTING_BYTES);
  }
}
