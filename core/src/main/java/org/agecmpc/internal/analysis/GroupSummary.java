package org.agecmpc.internal.analysis;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.internal.number.Category;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.Shares;
import org.agecmpc.internal.stats.GroupSums;

/**
 * The count, sums and sums of squares of each combination of levels. The master learns them for the
 * cells that reach the minimum, and of any other cell only that it does not. The workers learn
 * nothing. Other categories are left out, since their sums would be cells with no minimum.
 *
 * <p>A row adds the outer product of its categories' 0/1 columns and [1 x x²]. Its factors are
 * multiplied out in two halves, and the product of those, which is the large one, needs no traffic.
 */
final class GroupSummary implements Summary<GroupTable> {
  static final int MAX_CELLS = 100_000;
  static final int MAX_SUMS = 4_000_000;

  private final JointTable table;
  private final List<Category> by = new ArrayList<>();
  private final int[] numbers;
  private final int cells;

  /** The decimals of a cell's count, sums and sums of squares. */
  private final int[] decimals;

  /** The number of categories in the left half. */
  private final int cut;

  GroupSummary(JointTable table, List<String> groups) {
    this.table = table;
    BigInteger combinations = BigInteger.ONE;
    for (String name : groups) {
      Category category =
          table
              .categoryAt(table.find(name, "the group"))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "the group \""
                              + name
                              + "\" holds numbers; declare it as a category, with its levels"));
      if (by.contains(category)) {
        throw new BadInputException("the group \"" + name + "\" is named twice; name it once");
      }
      by.add(category);
      combinations = combinations.multiply(BigInteger.valueOf(category.levels().size()));
    }
    this.numbers = table.numbers();
    this.decimals = new int[1 + 2 * numbers.length];
    for (int at = 0; at < numbers.length; at++) {
      decimals[1 + at] = table.columns().get(numbers[at]).decimals();
      decimals[1 + numbers.length + at] = 2 * decimals[1 + at];
    }
    int most = Math.min(MAX_CELLS, MAX_SUMS / decimals.length);
    if (combinations.compareTo(BigInteger.valueOf(most)) > 0) {
      throw new BadInputException(
          "the table would have %s cells, but with %s columns of numbers the limit is %s; group by fewer columns, or merge levels"
              .formatted(combinations, numbers.length, most));
    }
    this.cells = combinations.intValueExact();
    int best = 0;
    for (int at = 1; at <= by.size(); at++) {
      best = left(at) + right(at) <= left(best) + right(best) ? at : best;
    }
    this.cut = best;
  }

  private int left(int categories) {
    return by.stream()
        .limit(categories)
        .mapToInt(each -> each.levels().size())
        .reduce(1, Math::multiplyExact);
  }

  private int right(int categories) {
    return sums() / left(categories);
  }

  @Override
  public int counts() {
    return cells;
  }

  @Override
  public int sums() {
    return cells * decimals.length;
  }

  @Override
  public BigInteger rowBound() {
    return Arrays.stream(numbers)
        .mapToObj(column -> table.columns().get(column).unscaledBound().pow(2))
        .reduce(BigInteger.ONE, BigInteger::max);
  }

  @Override
  public int width() {
    return left(cut) + right(cut);
  }

  @Override
  public Tally start(Basis basis, UnaryOperator<Shares> reshare) {
    Shares sums = new Shares(basis, Degree.DOUBLE, left(cut), right(cut));
    return new Tally() {
      @Override
      public void add(JointRows.Chunk chunk) {
        Shares left = chunk.used();
        for (Category category : by.subList(0, cut)) {
          left = reshare.apply(outer(left, levels(chunk, category)));
        }
        Shares right = JointRows.ones(basis, left.rows());
        if (numbers.length > 0) {
          Shares x = chunk.values().select(numbers);
          right = Shares.beside(List.of(right, x, reshare.apply(x.times(x))));
        }
        for (int at = by.size() - 1; at >= cut; at--) {
          right = reshare.apply(outer(levels(chunk, by.get(at)), right));
        }
        sums.addProduct(left, right);
      }

      @Override
      public Shares counts() {
        return sums.pick(cells, 1, (cell, unused) -> cell * decimals.length);
      }

      @Override
      public Shares sums() {
        int[] all = new int[sums.size()];
        Arrays.setAll(all, at -> decimals[at % decimals.length]);
        return Units.of(sums.slice(0, all.length, 1), all);
      }
    };
  }

  private static Shares levels(JointRows.Chunk chunk, Category category) {
    return chunk.values().columns(category.firstColumn(), category.levels().size());
  }

  /** Each row's outer product, in which the columns of b change fastest. */
  private static Shares outer(Shares a, Shares b) {
    int width = a.columns() * b.columns();
    return a.select(IntStream.range(0, width).map(at -> at / b.columns()).toArray())
        .times(b.select(IntStream.range(0, width).map(at -> at % b.columns()).toArray()));
  }

  @Override
  public void release(Shamir shamir, MinimumCount gate, Shares counts, Shares sums) {
    Verdicts.release(shamir, gate.verdicts(counts), sums.slice(0, cells, decimals.length));
  }

  @Override
  public GroupTable receive(ShamirMaster master) {
    Verdicts.Released released = Verdicts.receive(master, cells, decimals.length);
    Map<String, List<String>> levels = new LinkedHashMap<>();
    by.forEach(category -> levels.put(category.name(), category.levels()));
    return GroupSums.table(
        levels,
        Arrays.stream(numbers).mapToObj(table.names()::get).toList(),
        cell ->
            released.passed().get(cell)
                ? Optional.of(cell(released.values(), cell * decimals.length))
                : Optional.empty());
  }

  private GroupSums cell(List<BigInteger> sums, int first) {
    List<BigDecimal> values =
        IntStream.range(0, decimals.length)
            .mapToObj(at -> new BigDecimal(sums.get(first + at), decimals[at]))
            .toList();
    return new GroupSums(
        values.get(0).longValueExact(),
        values.subList(1, 1 + numbers.length),
        values.subList(1 + numbers.length, values.size()));
  }
}
