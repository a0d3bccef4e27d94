package org.agecmpc.internal.logistic;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.analysis.JointTable;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.FixedPoint;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Design;
import org.agecmpc.internal.stats.Terms;

/** What is public about a model: its terms, and the sizes that their bounds imply. */
final class Model {
  /** The most terms, since the master factors their Hessian in every iteration. */
  static final int MAX_TERMS = 500;

  /** Rounding β moves Xβ by less than 2 to minus this, far less than Newton's last step. */
  private static final int BETA_BITS = 26;

  private final JointTable table;
  private final boolean intercept;
  private final Design design;
  private final int[] predictors;

  /** 1 if a first level's term stands in for the intercept, and otherwise 0. */
  private final int standIns;

  private final List<String> names = new ArrayList<>();
  private final List<Column> terms = new ArrayList<>();

  Model(JointTable table, Analysis analysis) {
    this.table = table;
    this.intercept = analysis.intercept();
    this.design = new Terms(table.owners(), analysis).design(analysis.target(), intercept);
    this.predictors = design.predictors().stream().mapToInt(Integer::intValue).toArray();
    this.standIns = predictors.length - (table.terms().length - 1);
    if (intercept) {
      names.add("intercept");
      terms.add(Declaration.INDICATOR);
    }
    for (int column : predictors) {
      names.add(table.names().get(column));
      terms.add(table.columns().get(column));
    }
    if (terms.isEmpty() || terms.size() - standIns > MAX_TERMS) {
      throw new BadInputException(
          "a logistic model takes from 1 to %s terms, with one for each level but a category's first, not %s; choose other columns"
              .formatted(MAX_TERMS, terms.size()));
    }
  }

  JointTable table() {
    return table;
  }

  boolean intercept() {
    return intercept;
  }

  Design design() {
    return design;
  }

  /** The column that the workers fit. The master turns the signs if its zeros are the event. */
  int target() {
    return design.target();
  }

  /** The columns of the terms after the intercept. */
  int[] predictors() {
    return predictors.clone();
  }

  List<String> names() {
    return List.copyOf(names);
  }

  int size() {
    return terms.size();
  }

  /** What makes a term's values integers. */
  BigDecimal scale(int term) {
    return BigDecimal.ONE.scaleByPowerOfTen(terms.get(term).decimals());
  }

  /** The bits after the point of η, which is exact for the β that the master shares. */
  int point() {
    // One of a category's levels is 1, so a stand-in adds nothing. Stored jobs' primes rest on
    // this.
    BigInteger sum =
        terms.stream()
            .map(Column::unscaledBound)
            .reduce(BigInteger.valueOf(1L - standIns), BigInteger::add);
    int rootOfRows = (BigInteger.valueOf(table.mostRows()).bitLength() + 1) / 2;
    return Math.max(Sigmoid.POINT, BETA_BITS + sum.bitLength() + rootOfRows);
  }

  /** Twice the largest cell of a gradient or a Hessian, with w below ½ and |y − p| below 2. */
  BigInteger sumRange() {
    BigInteger most =
        terms.stream().map(Column::unscaledBound).reduce(BigInteger.ONE, BigInteger::max);
    return most.multiply(most.max(BigInteger.valueOf(4)))
        .multiply(BigInteger.valueOf(Math.max(1, table.mostRows())))
        .shiftLeft(Sigmoid.POINT);
  }

  /** The primes in which gradients and Hessians are formed. */
  Basis sums(Basis all) {
    return FixedPoint.covering(all, sumRange());
  }
}
