package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyTerms;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tags, joins and folds against loops over plain rows. A row is two keys and a value. */
class KeyedTablesTest {
  private static final BigInteger BOUND = BigInteger.valueOf(1 << 20);
  private static final Attribute NUMBER = new Attribute("", new Type.Decimal(0, BOUND));

  /** The keys stand again as the first two numbers. */
  private static final Schema SCHEMA =
      new Schema(List.of(Attribute.KEY, Attribute.KEY, NUMBER, NUMBER, NUMBER));

  private static final int ANY = 1000;

  /** One worker's round. Its batches are short, so runs and pairs cross their ends. */
  private record Side(Evaluator evaluator, TagBook book, Spills spills) {
    SharedTable arrange(SharedTable table, int key, long mostRepeats) {
      SharedTable arranged =
          book.arrange(table, new TagBook.Request(key, key, mostRepeats, "T"), ANY, spills);
      return new SharedTable() {
        @Override
        public Schema schema() {
          return arranged.schema();
        }

        @Override
        public long rows() {
          return arranged.rows();
        }

        @Override
        public Batch read(Basis basis, long first, int count) {
          return arranged.read(basis, first, count);
        }

        @Override
        public SharedKey key(int attribute) {
          return arranged.key(attribute);
        }

        @Override
        public int batchRows(Basis basis) {
          return 4;
        }
      };
    }
  }

  private static List<List<Long>> rows(int count, int keys, Random random) {
    return Stream.generate(
            () -> List.of(random.nextLong(keys), random.nextLong(keys), random.nextLong(9)))
        .limit(count)
        .toList();
  }

  private static SharedRound round(int z, int bits) {
    return new SharedRound(z, BigInteger.ONE.shiftLeft(bits), bits);
  }

  private static Function<Side, SharedTable> share(SharedRound round, List<List<Long>> rows) {
    var shares =
        round.share(
            rows.size(),
            3,
            rows.stream()
                .flatMap(List::stream)
                .map(BigInteger::valueOf)
                .toArray(BigInteger[]::new));
    return side ->
        new Keyed(
            new AtRest(
                side.evaluator,
                SCHEMA,
                SharedRound.own(side.evaluator, shares),
                rows.size(),
                false),
            key -> new SharedKey(() -> terms(side.evaluator, rows, key), null));
  }

  /** A key stands for its own hash, and every worker's share is the value. */
  private static KeyTerms terms(Evaluator evaluator, List<List<Long>> rows, int key) {
    return KeyTerms.read(
        evaluator,
        (first, count, into) -> {
          ByteBuffer out = ByteBuffer.wrap(into);
          rows.subList(first, first + count).forEach(row -> out.putLong(0).putLong(row.get(key)));
        },
        rows.size());
  }

  private static List<List<Long>> run(
      SharedRound round, int width, Function<Side, SharedTable> open) {
    return run(round, width, new ConcurrentHashMap<>(), open);
  }

  private static List<List<Long>> run(
      SharedRound round, int width, Map<Integer, byte[]> notes, Function<Side, SharedTable> open) {
    List<Long> cells =
        round
            .reveal(
                evaluator -> {
                  int worker = SharedRound.own(evaluator, IntStream.range(0, 8).boxed().toList());
                  TagBook book = new TagBook(evaluator, Optional.ofNullable(notes.get(worker)));
                  try (Spills spills = new Spills(round.basis(), Path.of(""))) {
                    SharedTable table = open.apply(new Side(evaluator, book, spills));
                    book.notes().ifPresent(kept -> notes.put(worker, kept));
                    List<Residues> parts =
                        new ArrayList<>(
                            List.of(Residues.filled(round.basis(), 0, width, BigInteger.ZERO)));
                    table.forEach(
                        evaluator, round.basis(), 7, batch -> parts.add(batch.unmasked()));
                    return Residues.concat(parts).within(BOUND);
                  }
                },
                Tap.NONE)
            .stream()
            .map(BigInteger::longValueExact)
            .toList();
    return IntStream.range(0, cells.size() / width)
        .mapToObj(row -> cells.subList(row * width, (row + 1) * width))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachKindOfJoinGivesTheRowsOfANestedLoop(int z) {
    Random random = new Random(z);
    RowValue less = RowValue.column(0, 2, BOUND).minus(RowValue.column(0, 5, BOUND)).isNegative();
    for (int[] sizes : z == 1 ? new int[][] {{14, 19}, {0, 3}, {3, 0}} : new int[][] {{9, 8}}) {
      for (Merge.Kind kind : Merge.Kind.values()) {
        List<List<Long>> left = rows(sizes[0], 9, random);
        List<List<Long>> right = rows(sizes[1], 9, random);
        Merge merge = new Merge(kind, 0, 0, less);
        SharedRound round = round(z, 30);
        var a = share(round, left);
        var b = share(round, right);
        assertThat(
                run(
                    round,
                    merge.schema(SCHEMA, SCHEMA).width(),
                    side ->
                        merge.apply(
                            side.evaluator,
                            side.arrange(a.apply(side), 0, ANY),
                            side.arrange(b.apply(side), 0, ANY),
                            right.size())))
            .as("%s", kind)
            .containsExactlyInAnyOrderElementsOf(joined(kind, left, 0, right));
      }
    }
  }

  private static List<List<Long>> joined(
      Merge.Kind kind, List<List<Long>> left, int key, List<List<Long>> right) {
    List<List<Long>> rows = new ArrayList<>();
    for (List<Long> row : left) {
      List<List<Long>> partners =
          right.stream().filter(other -> other.get(key).equals(row.get(key))).toList();
      List<Long> own = new ArrayList<>(row);
      if (kind == Merge.Kind.MARK || kind == Merge.Kind.PAIRS_AND_REST) {
        own.add(partners.stream().anyMatch(other -> row.get(2) < other.get(2)) ? 1L : 0L);
      }
      if (kind == Merge.Kind.MARK) {
        rows.add(own);
        continue;
      }
      partners.forEach(
          other ->
              rows.add(
                  beside(beside(own, other), kind == Merge.Kind.PAIRS ? List.of() : List.of(1L))));
      if (kind == Merge.Kind.PAIRS_AND_REST || (kind == Merge.Kind.LOOKUP && partners.isEmpty())) {
        rows.add(beside(own, List.of(0L, 0L, 0L, 0L)));
      }
    }
    return rows;
  }

  private static List<Long> beside(List<Long> left, List<Long> right) {
    return Stream.concat(left.stream(), right.stream()).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aSecondKeyTravelsWithItsRowsAndNotesGiveTheSameOrderInOtherPrimes(int z) {
    Random random = new Random(z);
    List<List<List<Long>>> tables =
        List.of(rows(9, 5, random), rows(6, 5, random), rows(5, 5, random));
    Map<Integer, byte[]> notes = new ConcurrentHashMap<>();
    List<List<List<Long>>> results = new ArrayList<>();
    for (int bits : new int[] {21, 50}) {
      SharedRound round = round(z, bits);
      var shared = tables.stream().map(table -> share(round, table)).toList();
      results.add(
          run(
              round,
              9,
              notes,
              side -> {
                SharedTable first =
                    new Merge(Merge.Kind.PAIRS, 0, 0, RowValue.ONE)
                        .apply(
                            side.evaluator,
                            side.arrange(shared.get(0).apply(side), 0, ANY),
                            side.arrange(shared.get(1).apply(side), 0, ANY),
                            ANY);
                return new Merge(Merge.Kind.PAIRS, 1, 1, RowValue.ONE)
                    .apply(
                        side.evaluator,
                        side.arrange(first, 1, ANY),
                        side.arrange(shared.get(2).apply(side), 1, ANY),
                        ANY);
              }));
    }
    assertThat(results.get(0))
        .hasSizeGreaterThan(3)
        .isEqualTo(results.get(1))
        .containsExactlyInAnyOrderElementsOf(
            joined(
                Merge.Kind.PAIRS,
                joined(Merge.Kind.PAIRS, tables.get(0), 0, tables.get(1)),
                1,
                tables.get(2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachKeyGetsTheFoldsOfItsRows(int z) {
    for (int count : new int[] {0, 1, 30}) {
      List<List<Long>> rows = rows(count, 6, new Random(z));
      Folding folding =
          new Folding(
              List.of(Fold.FIRST, Fold.SUM, Fold.MAX), Collections.nCopies(3, NUMBER), 1, false);
      SharedRound round = new SharedRound(z, folding.range(), z);
      var table = share(round, rows);
      List<List<Long>> expected = new ArrayList<>();
      rows.stream()
          .collect(Collectors.groupingBy(row -> row.get(0)))
          .forEach(
              (key, own) ->
                  expected.add(
                      List.of(
                          key,
                          own.stream().mapToLong(row -> row.get(1)).sum(),
                          own.stream().mapToLong(row -> row.get(2)).max().orElseThrow())));
      assertThat(
              run(
                  round,
                  3,
                  side ->
                      folding.apply(side.evaluator, side.arrange(table.apply(side), 0, ANY), 0)))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aKeyMayHaveAsManyRowsAsWereStatedAndNoMore(int z) {
    SharedRound round = round(z, 21);
    var table = share(round, rows(3, 1, new Random(z)));
    assertThat(
            run(
                round,
                3,
                side -> {
                  assertThatThrownBy(() -> side.arrange(table.apply(side), 1, 2))
                      .isInstanceOf(TagBook.Repeats.class);
                  return side.arrange(table.apply(side), 0, 3);
                }))
        .hasSize(3);
  }
}
