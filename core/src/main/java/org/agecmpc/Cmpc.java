package org.agecmpc;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.MatrixTable;
import org.agecmpc.internal.number.StoredTable;
import org.agecmpc.internal.number.Table;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.stats.Gram;

/**
 * Computes on secret shares, with every party in this process.
 *
 * <pre>{@code
 * Matrix a = Matrix.of(new long[][] {{1, 2}, {3, 4}, {5, 6}});
 * Matrix b = Matrix.of(new long[][] {{7}, {8}, {9}});
 * Result result = Cmpc.multiply(a, b, Options.defaults().withZ(2));
 * System.out.println(result.matrix().get(1, 0)); // 100
 * }</pre>
 *
 * <p>This mode is for trying and measuring: one process sees all the data. Privacy from other
 * people needs separate machines, which {@code org.agecmpc.net} connects.
 *
 * <p>Every method throws {@link BadInputException} for input that is wrong or too large, and {@link
 * RefusedException} for a plan that has no privacy proof or keys that differ.
 */
public final class Cmpc {
  private Cmpc() {}

  /** Returns AᵀB with the default options. */
  public static Result multiply(Matrix a, Matrix b) {
    return multiply(a, b, Options.defaults());
  }

  /** Returns AᵀB for two matrices with the same number of rows. */
  public static Result multiply(Matrix a, Matrix b, Options options) {
    if (a.rows() != b.rows()) {
      throw new BadInputException(
          "A has " + a.rows() + " rows and B has " + b.rows() + ", but AᵀB needs the same number");
    }
    return compute("A'*B", Map.of("A", a, "B", b), options);
  }

  /**
   * Evaluates an expression such as {@code A'*B + C'*D} over private inputs. Intermediate results
   * stay secret.
   */
  public static Result compute(String expression, Map<String, Matrix> inputs, Options options) {
    return compute(expression, inputs, Map.of(), options);
  }

  /** Evaluates an expression over private inputs and over matrices that every party may know. */
  public static Result compute(
      String expression,
      Map<String, Matrix> inputs,
      Map<String, Matrix> publicInputs,
      Options options) {
    return withTables(
        new TreeMap<>(inputs), options, tables -> run(expression, tables, publicInputs, options));
  }

  /**
   * Computes the joint statistics of several owners' tables. The master learns the number of rows,
   * each column's sum and each pair of columns' sum of products, over all owners together.
   */
  public static Statistics statistics(List<Matrix> owners, Split split, Options options) {
    Gram.requireUsable(split, options);
    Map<String, Matrix> inputs = new LinkedHashMap<>();
    for (Matrix owner : owners) {
      inputs.put("owner" + (inputs.size() + 1), owner);
    }
    return withTables(
        inputs,
        options,
        tables -> {
          List<Declaration> declared = LocalCluster.declare(tables);
          Result gram = run(Gram.expression(declared, split), tables, Map.of(), options);
          return Gram.statistics(gram.matrix(), declared, split);
        });
  }

  private static Result run(
      String expression,
      Map<String, StoredTable> tables,
      Map<String, Matrix> known,
      Options options) {
    Plan plan = LocalCluster.plan(expression, tables, known, options);
    return new Result(
        plan, LocalCluster.run(plan, List.copyOf(tables.values()), Observer.NONE).result());
  }

  private static <T> T withTables(
      Map<String, Matrix> inputs, Options options, Function<Map<String, StoredTable>, T> action) {
    Map<String, StoredTable> tables = new LinkedHashMap<>();
    try {
      for (Map.Entry<String, Matrix> input : inputs.entrySet()) {
        Table table = new MatrixTable(input.getKey(), input.getValue(), options.checksKeys());
        tables.put(input.getKey(), StoredTable.read(table, options.decimals()));
      }
      return action.apply(tables);
    } finally {
      tables.values().forEach(StoredTable::close);
    }
  }
}
