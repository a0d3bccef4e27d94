package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Design;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.jspecify.annotations.Nullable;

/** What is public about a model: its terms, and the sizes that their bounds imply. */
public final class Model {
  /** The most terms, since the master factors their Hessian in every iteration. */
  public static final int MAX_TERMS = 500;

  /** The workers check a step in integers, which grow with the ridge's digits. */
  private static final int MAX_RIDGE_DIGITS = 400;

  /** Rounding β moves Xβ by less than 2 to minus this, far less than Newton's last step. */
  private static final int BETA_BITS = 26;

  private final Schema schema;
  private final long rowLimit;
  private final Analysis analysis;
  private final Design design;
  private final int[] predictors;
  private final @Nullable Curve curve;

  /** 1 if a first level's term stands in for the intercept, and otherwise 0. */
  private final int standIns;

  private final List<String> names = new ArrayList<>();
  private final List<Type.Decimal> terms = new ArrayList<>();

  /** A model of some columns of a table with at most so many rows, or a refusal. */
  public Model(Schema schema, long rowLimit, Design design, Analysis analysis) {
    this(schema, rowLimit, design, analysis, null);
  }

  /**
   * A model whose steps are checked, for a caller who forms the derivatives.
   *
   * @param terms those after the intercept
   * @param curve none for the logistic likelihood
   */
  public static Model of(
      String response,
      boolean intercept,
      List<Attribute> terms,
      long rowLimit,
      int maxIterations,
      Optional<Curve> curve) {
    Schema schema =
        new Schema(
            Stream.concat(terms.stream(), Stream.of(new Attribute(response, new Type.Bool())))
                .toList());
    Design design =
        new Design(
            response,
            terms.size(),
            false,
            Optional.empty(),
            IntStream.range(0, terms.size()).boxed().toList(),
            Map.of());
    Analysis analysis =
        new Analysis(
            Analysis.Kind.LOGISTIC,
            Split.COLUMNS,
            response,
            intercept,
            BigDecimal.ZERO,
            "",
            List.of(),
            1,
            maxIterations);
    return new Model(schema, rowLimit, design, analysis, curve.orElse(null));
  }

  private Model(
      Schema schema, long rowLimit, Design design, Analysis analysis, @Nullable Curve curve) {
    this.curve = curve;
    if (analysis.ridge().signum() < 0) {
      throw new BadInputException("the ridge must not be negative");
    }
    if (analysis.maxIterations() < 1 || analysis.maxIterations() > Analysis.MAX_ITERATIONS) {
      throw new BadInputException(
          "the limit on iterations must be from 1 to %s, not %s"
              .formatted(Analysis.MAX_ITERATIONS, analysis.maxIterations()));
    }
    BigDecimal ridge = analysis.ridge().stripTrailingZeros();
    if (analysis.checksSteps()
        && Math.max(ridge.scale(), (long) ridge.precision() - ridge.scale()) > MAX_RIDGE_DIGITS) {
      throw new BadInputException(
          "the ridge may have at most %s digits on either side of the point; round it"
              .formatted(MAX_RIDGE_DIGITS));
    }
    this.schema = schema;
    this.rowLimit = rowLimit;
    this.analysis = analysis;
    this.design = design;
    this.predictors = design.predictors().stream().mapToInt(Integer::intValue).toArray();
    this.standIns = predictors.length - (schema.width() - schema.categories().length - 1);
    if (intercept()) {
      names.add("intercept");
      terms.add(new Type.Decimal(0, BigInteger.ONE));
    }
    for (int column : predictors) {
      names.add(schema.name(column));
      terms.add(new Type.Decimal(schema.scale(column), schema.bound(column)));
    }
    if (terms.isEmpty() || terms.size() - standIns > MAX_TERMS) {
      throw new BadInputException(
          "a logistic model takes from 1 to %s terms, with one for each level but a category's first, not %s; choose other columns"
              .formatted(MAX_TERMS, terms.size()));
    }
  }

  Schema schema() {
    return schema;
  }

  Analysis analysis() {
    return analysis;
  }

  /** Whether a category's first level has a term, as it does without an intercept. */
  public boolean hasStandIn() {
    return standIns > 0;
  }

  public int maxIterations() {
    return analysis.maxIterations();
  }

  /** Whether the workers hold the master to Newton's method, and not only to a range. */
  public boolean checksSteps() {
    return analysis.checksSteps();
  }

  /** Whether the search may guess, leap and shrink, which suits the logistic likelihood alone. */
  boolean hasShortcuts() {
    return curve == null;
  }

  /** Whether XᵀX goes to the master before the first iteration, in the form of its derivatives. */
  public boolean releasesGram() {
    return curve != null && !curve.quadratic();
  }

  public boolean intercept() {
    return analysis.intercept();
  }

  Design design() {
    return design;
  }

  /** The column that the workers fit. The master turns the signs if its zeros are the event. */
  public int target() {
    return design.target();
  }

  /** The columns of the terms after the intercept. */
  int[] predictors() {
    return predictors.clone();
  }

  public List<String> names() {
    return List.copyOf(names);
  }

  /** The largest term as an integer, or 1. */
  public BigInteger termBound() {
    return terms.stream().map(Type::bound).reduce(BigInteger.ONE, BigInteger::max);
  }

  /** The number of terms. */
  public int size() {
    return terms.size();
  }

  /** The cells of a gradient and of half a Hessian. */
  public int derivatives() {
    return size() + Triangle.cells(size());
  }

  /** The digits after the point of each term. */
  public int[] decimals() {
    return terms.stream().mapToInt(Type::scale).toArray();
  }

  /** Those of each cell of the gradient, and then of the Hessian. */
  int[] derivativeDecimals() {
    int[] all = Arrays.copyOf(decimals(), derivatives());
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j <= i; j++) {
        all[size() + Triangle.index(i, j)] = all[i] + all[j];
      }
    }
    return all;
  }

  /** What makes a term's values integers. */
  BigDecimal scale(int term) {
    return BigDecimal.ONE.scaleByPowerOfTen(terms.get(term).scale());
  }

  /** The bits after the point of η, which is exact for the β that the master shares. */
  public int point() {
    // A stand-in adds nothing, since one of its category's levels is 1. Stored jobs rest on this.
    BigInteger sum =
        terms.stream().map(Type::bound).reduce(BigInteger.valueOf(1L - standIns), BigInteger::add);
    int rootOfRows = (BigInteger.valueOf(rowLimit).bitLength() + 1) / 2;
    return Math.max(Sigmoid.POINT, BETA_BITS + sum.bitLength() + rootOfRows)
        + (curve == null ? 0 : curve.finerBits());
  }

  /** The largest η, in units of its last bit. The workers let no β pass it. */
  public BigInteger etaBound() {
    return BigInteger.ONE.shiftLeft(point() + Sigmoid.ETA_BITS);
  }

  /** Twice the largest cell of a gradient or a Hessian, with w below ½ and |y − p| below 2. */
  private BigInteger sumRange() {
    BigInteger most = termBound();
    return most.multiply(most.max(BigInteger.valueOf(4)))
        .multiply(BigInteger.valueOf(Math.max(1, rowLimit)))
        .shiftLeft(Sigmoid.POINT);
  }

  /**
   * The largest such cell at a β within the limit, where w ≤ ¼ and |y − p| ≤ 1 but for σ's error.
   */
  public BigInteger derivativeBound() {
    if (curve != null) {
      return curve.mostDerivative();
    }
    BigInteger quarter = sumRange().shiftRight(2);
    return quarter.add(quarter.shiftRight(20));
  }

  /** To check a step, the workers carry the sums over to more primes, which takes a few bits. */
  private BigInteger sumRange(int z) {
    return analysis.checksSteps() ? Division.roughRange(derivativeBound(), z) : sumRange();
  }

  /** The primes in which gradients and Hessians are formed. */
  public Basis sums(Basis all) {
    return all.covering(sumRange(all.z()));
  }

  /** What the product of the primes must exceed. */
  public BigInteger range(int z) {
    return sumRange(z).max(Division.roughRange(etaBound(), z)).max(Sigmoid.range(z));
  }

  /**
   * What the uploads' primes cover. Job files of version 2 fix it, with 40 bits or more to spare.
   */
  public BigInteger uploadRange(int z) {
    int bits = Math.max(2 * Sigmoid.POINT + 1, point() + Sigmoid.ETA_BITS);
    return sumRange()
        .max(BigInteger.valueOf(z).shiftLeft(40).add(BigInteger.ONE).shiftLeft(bits + 1))
        .max(range(z));
  }
}
