package org.agecmpc.internal.job;

import java.util.Map;
import java.util.Optional;
import org.agecmpc.Matrix;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.expression.Parser;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.SqlPlan;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.sql.files.Needs;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.stats.Analysis;

/** What a job computes. */
public sealed interface Task {
  /** The ε of its noise, if it has any. */
  default Optional<Epsilon> epsilon() {
    return Optional.empty();
  }

  /** A question on some tables that SQL names. Its rows stay on shares. */
  sealed interface OnTables extends Task permits Query, FitTask, SurvivalTask, SummaryTask {
    /** The query, or the one that gives its rows. */
    SqlText source();

    /** Lowers it, or says why it cannot be answered. */
    TablePlan plan(Catalog catalog);

    /** Whether a policy counts it under {@code fits}, and not under {@code tables}. */
    boolean fits();

    /** What it reads of the source's columns, which tells how to read a file. */
    Needs needs();

    /** What it computes, as the end of a sentence. */
    String subject();
  }

  /** A query whose outermost {@code SELECT} aggregates. It gives an {@link Answer}. */
  record Query(SqlText source, Optional<Epsilon> epsilon) implements OnTables {
    /** Of its text, and any ε as a decimal. */
    public static Query of(String sql, Optional<String> epsilon) {
      return new Query(SqlText.parse(sql), epsilon.map(Epsilon::parse));
    }

    /** One without noise. */
    public Query(SqlText source) {
      this(source, Optional.empty());
    }

    @Override
    public TablePlan plan(Catalog catalog) {
      return SqlPlan.of(source.select(), catalog, epsilon);
    }

    @Override
    public boolean fits() {
      return false;
    }

    @Override
    public Needs needs() {
      return Needs.RELEASED;
    }

    @Override
    public String subject() {
      return "the query above";
    }
  }

  /**
   * An expression in matrices.
   *
   * @param known the public matrices, by name
   */
  record Compute(String expression, Map<String, Matrix> known) implements Task {
    /** Whether it is free of relu, comparisons, round and argmax, which take whole shares. */
    public boolean isPolynomial() {
      return Parser.isPolynomial(expression);
    }
  }

  /**
   * Statistics of the joint table, with messages in the caller's words.
   *
   * @param onlyPadded whether presence columns mark nothing but padding, since no owner drops rows
   */
  record Stats(Analysis analysis, boolean onlyPadded) implements Task {
    public Stats(Analysis analysis) {
      this(analysis, false);
    }

    public boolean splitsByRows() {
      return analysis.split() == Split.ROWS;
    }
  }
}
