package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The numbers of a table, in encoded batches, with each column's decimals and bound. */
final class StoredNumbers implements AutoCloseable {
  private final int columns;
  private final boolean[] rounded;
  private BatchStore store = new BatchStore();
  private ByteBuffer encoded = ByteBuffer.allocate(0);
  private Survey survey;
  private int[] roundedTo = new int[0];

  StoredNumbers(int columns) {
    this.columns = columns;
    this.rounded = new boolean[columns];
    this.survey = new Survey(columns);
  }

  void add(Rows batch) {
    boolean uniform = CommonScale.apply(batch);
    survey.add(batch, uniform);
    encoded = BatchCodec.encode(batch, uniform, encoded);
    store.add(encoded);
  }

  /** Rounds to the given decimals; without any, text stays exact and floats keep 12 digits. */
  void round(OptionalInt decimals) {
    int[] wanted = new int[columns];
    for (int column = 0; column < columns; column++) {
      int exact = survey.decimals(column);
      int natural =
          exact == Integer.MAX_VALUE ? Rounding.floatDecimals(survey.peak(column)) : exact;
      wanted[column] = Math.min(exact, decimals.orElse(natural));
    }
    round(wanted);
  }

  /** Reads floats as the decimals that they print as, if none has more than so many. */
  void shortenFloats(int most) {
    int needed = 0;
    if (IntStream.range(0, columns).noneMatch(this::isFractionalFloat)) {
      return;
    }
    Rows batch = new Rows(columns);
    for (int index = 0; index < store.size() && needed <= most; index++) {
      BatchCodec.decode(store.get(index), batch);
      for (int cell = 0; cell < batch.size() * columns && needed <= most; cell++) {
        if (batch.binary || batch.scales[cell] == Rows.FLOAT) {
          needed = Rounding.printedDecimals(Double.longBitsToDouble(batch.mantissas[cell]), needed);
        }
      }
    }
    if (needed <= most) {
      int decimals = needed;
      round(
          IntStream.range(0, columns)
              .map(column -> isFractionalFloat(column) ? decimals : survey.decimals(column))
              .toArray());
      Arrays.fill(rounded, false);
    }
  }

  private boolean isFractionalFloat(int column) {
    return survey.decimals(column) == Integer.MAX_VALUE;
  }

  /** The decimals that leave text exact, and 12 digits of the largest float in any column. */
  int commonDecimals() {
    int exact =
        IntStream.range(0, columns)
            .filter(column -> !isFractionalFloat(column))
            .map(survey::decimals)
            .max()
            .orElse(0);
    int floats =
        IntStream.range(0, columns)
            .filter(this::isFractionalFloat)
            .map(column -> Rounding.floatDecimals(survey.peak(column)))
            .min()
            .orElse(0);
    return Math.max(exact, floats);
  }

  /** Rounds binary floats to a job's decimals, and refuses any other value that does not fit. */
  void conform(Conformance job) {
    int[] wanted = new int[columns];
    for (int column = 0; column < columns; column++) {
      wanted[column] = survey.binary(column) ? job.column(column).decimals() : Integer.MAX_VALUE;
    }
    round(wanted);
    if (!job.admits(survey)) {
      forEachBatch(store, job::checkCells);
    }
  }

  void round(int[] decimals) {
    boolean needed = false;
    for (int column = 0; column < columns; column++) {
      rounded[column] = survey.decimals(column) > decimals[column];
      needed |= rounded[column] || survey.binary(column);
    }
    if (needed) {
      roundedTo = decimals;
      try (BatchStore unrounded = store) {
        store = new BatchStore();
        survey = new Survey(columns);
        forEachBatch(
            unrounded,
            (batch, firstRow) -> {
              Rounding.apply(batch, decimals);
              add(batch);
            });
      }
    }
  }

  /** Gives each batch with its first row. */
  void forEachBatch(ObjIntConsumer<Rows> action) {
    forEachBatch(store, action);
  }

  private void forEachBatch(BatchStore batches, ObjIntConsumer<Rows> action) {
    Rows batch = new Rows(columns);
    for (int index = 0; index < batches.size(); index++) {
      BatchCodec.decode(batches.get(index), batch);
      action.accept(batch, index * batch.capacity());
    }
  }

  /** The first cell, counted row by row, that a test for its column holds for. */
  Optional<Long> first(Map<Integer, Predicate<BigDecimal>> tests) {
    Map<Integer, Predicate<BigDecimal>> ordered = new TreeMap<>(tests);
    Rows batch = new Rows(columns);
    for (int index = 0; !tests.isEmpty() && index < store.size(); index++) {
      BatchCodec.decode(store.get(index), batch);
      for (int start = 0; start < batch.size() * columns; start += columns) {
        for (Map.Entry<Integer, Predicate<BigDecimal>> test : ordered.entrySet()) {
          if (test.getValue().test(batch.get(start + test.getKey()))) {
            return Optional.of((long) index * batch.capacity() * columns + start + test.getKey());
          }
        }
      }
    }
    return Optional.empty();
  }

  boolean isBinary(int column) {
    return survey.binary(column);
  }

  List<Column> columns() {
    List<Column> found = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      int decimals = rounded[column] ? roundedTo[column] : survey.decimals(column);
      found.add(new Column(decimals, survey.peak(column), rounded[column]));
    }
    return found;
  }

  /** Writes the residues of some rows of one batch. */
  void residues(DecimalResidues field, int batch, int skipped, int rows, int[] into, int offset) {
    BatchCodec.residues(store.get(batch), field, skipped * columns, rows * columns, into, offset);
  }

  void digestInto(MessageDigest digest) {
    store.digestInto(digest);
  }

  long memory() {
    return store.memory();
  }

  @Override
  public void close() {
    store.close();
  }
}
