package org.agecmpc.internal.analysis;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Statistics;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.Shares;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.stats.Terms;

/**
 * The number of used rows and their Gram matrix Σw·[1 x]ᵀ[1 x], behind a {@link ModelGate}. The
 * master learns those, and the workers nothing. Where every row is used and has no weight, as after
 * a join, the workers send nothing for a row; otherwise they reshare each of its terms once.
 */
final class MomentSummary implements Summary<Statistics> {
  /** The most columns, since every worker holds their Gram matrix in all primes. */
  static final int MAX_TERMS = 3000;

  private final JointTable table;
  private final Terms named;
  private final ModelGate gate;
  private final int[] terms;

  private final Column weight;

  /** The column of ones, and then the terms. */
  private final List<Column> lines = new ArrayList<>(List.of(Declaration.INDICATOR));

  MomentSummary(JointTable table, Terms named, int minimum) {
    this.table = table;
    this.named = named;
    this.gate = new ModelGate(table, minimum);
    this.terms = table.terms();

    if (terms.length == 0 || terms.length > MAX_TERMS) {
      throw new BadInputException(
          "these statistics take from 1 to %s columns, with one for each level but a category's first, not %s; choose other columns"
              .formatted(MAX_TERMS, terms.length));
    }
    Arrays.stream(terms).forEach(term -> lines.add(table.columns().get(term)));
    this.weight =
        table.weights().isPresent()
            ? table.columns().get(table.weights().getAsInt())
            : Declaration.INDICATOR;
  }

  @Override
  public int counts() {
    return gate.counts();
  }

  @Override
  public int sums() {
    return 1 + Triangle.cells(lines.size());
  }

  @Override
  public BigInteger rowBound() {
    BigInteger largest =
        lines.stream().map(Column::unscaledBound).reduce(BigInteger.ONE, BigInteger::max);
    return largest.pow(2).multiply(weight.unscaledBound().max(BigInteger.ONE));
  }

  @Override
  public int width() {
    return lines.size();
  }

  private int decimals(int row, int column) {
    return weight.decimals() + lines.get(row).decimals() + lines.get(column).decimals();
  }

  @Override
  public Tally start(Basis basis, UnaryOperator<Shares> reshare) {

    Triangle gram = new Triangle(basis, lines.size());
    return new Tally() {
      private Shares counts = new Shares(basis, Degree.DOUBLE, gate.counts(), 1);

      @Override
      public void add(JointRows.Chunk chunk) {

        if (table.weights().isEmpty()) {
          Shares values = chunk.usedValues(terms, reshare);
          Shares rows = Shares.beside(List.of(chunk.used(), values));
          gram.add(rows, rows);

        } else {
          Shares declared = chunk.values().columns(table.weights().getAsInt(), 1);
          Shares weights = reshare.apply(declared.times(chunk.used()));
          Shares values = chunk.values().select(terms);
          gram.add(
              Shares.beside(List.of(weights, reshare.apply(values.times(weights)))),
              Shares.beside(List.of(chunk.used(), values)));
        }
        counts = counts.plus(gate.count(chunk));
      }

      @Override
      public Shares counts() {
        return counts;
      }

      @Override
      public Shares sums() {
        int[] decimals = new int[Triangle.cells(lines.size())];
        for (int row = 0; row < lines.size(); row++) {
          for (int column = 0; column <= row; column++) {
            decimals[Triangle.index(row, column)] = decimals(row, column);
          }
        }
        return Shares.concat(List.of(counts.slice(0, 1, 1), Units.of(gram.packed(), decimals)));
      }
    };
  }

  @Override
  public void release(Shamir shamir, MinimumCount minimum, Shares counts, Shares sums) {
    gate.release(shamir, minimum, counts, sums.slice(0, 1, sums.size()));
  }

  @Override
  public Statistics receive(ShamirMaster master) {
    List<BigInteger> sums = gate.receive(master, sums());
    Matrix gram =
        new Matrix() {
          @Override
          public int rows() {
            return lines.size();
          }

          @Override
          public int columns() {
            return lines.size();
          }

          @Override
          public BigDecimal get(int row, int column) {
            return new BigDecimal(sums.get(1 + Triangle.index(row, column)), decimals(row, column));
          }
        };
    return new Moments(gram, sums.get(0).longValueExact(), named);
  }
}
