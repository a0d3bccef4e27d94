package org.agecmpc.internal.relation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * For each combination of the levels of a table's first attributes: the count, and the sums of all
 * other columns. The last attribute's level changes fastest.
 *
 * <p>A row adds the outer product of its levels' 0/1 columns and [1 x]. Its factors are multiplied
 * out in two halves, and the product of those, which is the large one, needs no traffic.
 *
 * @param keys how many attributes form the groups
 */
public record Grouping(Schema schema, int keys) {
  public Grouping {
    for (int at = 0; at < schema.attributes().size(); at++) {
      Attribute attribute = schema.get(at);
      boolean levels = attribute.type() instanceof Type.Level;
      if (at < keys && !levels) {
        throw new IllegalArgumentException(attribute.name() + " holds no levels to group by");
      }
      // The sums of levels would be the counts of groups that no minimum holds.
      if (at >= keys && (levels || attribute.type() instanceof Type.Key)) {
        throw new IllegalArgumentException(attribute.name() + " holds no numbers to sum");
      }
    }
  }

  public int groups() {
    return combinations(0, keys);
  }

  /** The count and the sums of one group. */
  public int sumsPerGroup() {
    return 1 + summed().length;
  }

  /** The columns that are summed. */
  public int[] summed() {
    return IntStream.range(keys, schema.attributes().size())
        .flatMap(at -> Arrays.stream(schema.values(at)))
        .toArray();
  }

  private int combinations(int from, int to) {
    return IntStream.range(from, to)
        .map(at -> schema.get(at).type().width())
        .reduce(1, Math::multiplyExact);
  }

  /** The number of keys in the left half, which leaves the two narrowest. */
  private int cut() {
    int best = 0;
    for (int at = 1; at <= keys; at++) {
      best = width(at) <= width(best) ? at : best;
    }
    return best;
  }

  private int width(int cut) {
    return combinations(0, cut) + combinations(cut, keys) * sumsPerGroup();
  }

  /** The most columns that a batch grows to. */
  public int width() {
    return width(cut());
  }

  public Tally start(Evaluator evaluator) {
    int cut = cut();
    int[] summed = summed();
    int each = sumsPerGroup();
    ProductSum sums =
        new ProductSum(
            evaluator, evaluator.basis(), combinations(0, cut), combinations(cut, keys) * each);
    return new Tally() {
      @Override
      public void add(Batch batch) {
        Residues left = batch.mask();
        for (int key = 0; key < cut; key++) {
          left = evaluator.reshare(outer(evaluator, left, batch.columns(schema.values(key))));
        }
        Residues right = Residues.ones(left.basis(), left.rows());
        if (summed.length > 0) {
          right = Residues.beside(List.of(right, batch.columns(summed)));
        }
        for (int key = keys - 1; key >= cut; key--) {
          right = evaluator.reshare(outer(evaluator, batch.columns(schema.values(key)), right));
        }
        sums.add(left, right);
      }

      @Override
      public Residues counts() {
        return sums.value().pick(groups(), 1, (group, unused) -> group * each);
      }

      @Override
      public Residues sums() {
        return sums.value().shaped(groups() * each, 1);
      }
    };
  }

  /** Each row's outer product, in which the columns of b change fastest; not yet reshared. */
  public static Residues outer(Evaluator evaluator, Residues a, Residues b) {
    int width = a.columns() * b.columns();
    return evaluator.times(
        a.select(IntStream.range(0, width).map(at -> at / b.columns()).toArray()),
        b.select(IntStream.range(0, width).map(at -> at % b.columns()).toArray()));
  }
}
