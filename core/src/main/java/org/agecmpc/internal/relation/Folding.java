package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;

/**
 * Turns all rows of each key into one row, or a few. The input has a column for each fold, once for
 * each of the rows that a key gives. It opens nothing beyond the key's tags.
 *
 * @param outputs an attribute for each fold; the key comes after them
 * @param copies the rows that each key gives
 * @param keyless whether all those columns come a second time, to be folded over the whole table
 *     into last rows without a key
 */
public record Folding(List<Fold> folds, List<Attribute> outputs, int copies, boolean keyless) {
  public Folding {
    folds = List.copyOf(folds);
    outputs = List.copyOf(outputs);
  }

  public Schema schema() {
    return new Schema(Stream.concat(outputs.stream(), Stream.of(Attribute.KEY)).toList());
  }

  /** What the primes' product must exceed. */
  public BigInteger range() {
    return folds.contains(Fold.MAX) ? Signs.range(schema().bound(ofMaxima())) : BigInteger.ONE;
  }

  private int[] ofMaxima() {
    return IntStream.range(0, folds.size()).filter(at -> folds.get(at) == Fold.MAX).toArray();
  }

  /** The most that it sends for so many rows. */
  public long bytes(Traffic traffic, long rows) {
    int width = ofMaxima().length * copies * (keyless ? 2 : 1);
    return width
        * traffic.rehearse(
            rows,
            (evaluator, few) -> {
              if (width > 0) {
                Residues zeros =
                    evaluator.read(
                        StoredShares.of(2 * few, 1, (field, first, count, into) -> {}),
                        evaluator.basis(),
                        0,
                        2 * few);
                Fold.MAX.apply(
                    evaluator,
                    zeros.within(schema().bound(ofMaxima())),
                    IntStream.rangeClosed(0, few).map(run -> 2 * run).toArray());
              }
            });
  }

  /** Takes a table whose key has open tags. */
  public SharedTable apply(Evaluator evaluator, SharedTable input, int key) {
    SharedKey own = input.key(key);
    int[] starts = own.starts();
    List<SharedTable> parts = new ArrayList<>(List.of(runs(evaluator, input, starts, 0)));
    if (keyless) {
      parts.add(runs(evaluator, input, new int[] {0, (int) input.rows()}, copies * folds.size()));
    }
    SharedTable all = new Stacked(parts);
    int keys = starts.length - 1;
    int[] firsts =
        IntStream.range(0, (int) all.rows())
            .map(row -> row / copies < keys ? starts[row / copies] : Residues.NO_ROW)
            .toArray();
    return new Keyed(all, attribute -> own.rows(evaluator, firsts));
  }

  private SharedTable runs(Evaluator evaluator, SharedTable input, int[] starts, int firstColumn) {
    List<Fold> all = Collections.nCopies(copies, folds).stream().flatMap(List::stream).toList();
    Schema wide = Schema.beside(Collections.nCopies(copies, new Schema(outputs)));
    return new Copies(new Runs(evaluator, input, starts, firstColumn, all, wide), copies, schema());
  }

  /** Each row of a table as so many shorter ones. */
  private record Copies(SharedTable wide, int copies, Schema schema) implements SharedTable {
    @Override
    public long rows() {
      return wide.rows() * copies;
    }

    @Override
    public Batch read(Basis basis, long first, int count) {
      long from = first / copies;
      Residues cells =
          wide.read(basis, from, (int) ((first + count + copies - 1) / copies - from)).unmasked();
      return Batch.of(
          schema,
          cells.slice((int) (first - from * copies) * schema.width(), count, schema.width()));
    }
  }
}
