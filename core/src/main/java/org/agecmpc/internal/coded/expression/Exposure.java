package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * How much of each input an expression carries into its result, judged by shapes alone. It takes
 * every factor to have full rank, and sees no cancellation. So it can overstate; and it cannot show
 * that an input is safe, since a few large numbers can hold many small ones.
 */
public final class Exposure {
  /**
   * One way in which an input reaches the result.
   *
   * @param rows how many combinations of its rows stay apart
   * @param columns the same for its columns
   * @param linear whether it is never multiplied by itself
   * @param others the inputs that it is mixed with, which a reader must know
   */
  public record Trace(int rows, int columns, boolean linear, Set<String> others) {}

  /** An input, and whether its rows run along a node's columns. */
  private record Lie(String input, boolean transposed) {}

  private static final Comparator<Trace> WORSE =
      Comparator.comparingInt(Trace::rows)
          .thenComparing(Trace::linear)
          .thenComparingInt(Trace::columns)
          .thenComparingInt(trace -> -trace.others().size());

  private final Set<String> inputs = new HashSet<>();
  private final IdentityHashMap<Expr, Map<Lie, Trace>> known = new IdentityHashMap<>();
  private final Expr root;

  /** Follows an expression that {@link Parser} accepts. */
  public Exposure(String expression, List<Declaration> tables, Map<String, Matrix> publics) {
    tables.forEach(table -> inputs.add(table.name()));
    root = Parser.parse(expression, tables, publics);
  }

  public int resultRows() {
    return root.shape().rows();
  }

  public int resultColumns() {
    return root.shape().columns();
  }

  /** The trace of an input that keeps most of its rows apart. */
  public Optional<Trace> of(String input) {
    Map<Lie, Trace> all = traces(root);
    return Stream.of(new Lie(input, false), new Lie(input, true))
        .filter(all::containsKey)
        .map(all::get)
        .max(WORSE);
  }

  /** The inputs of each term, where the result is a sum; else those of the whole. */
  public List<Set<String>> terms() {
    List<Set<String>> terms = new ArrayList<>();
    List<Expr> open = new ArrayList<>(List.of(root));
    while (!open.isEmpty()) {
      Expr node = open.remove(open.size() - 1);
      if (node instanceof Expr.Sum sum) {
        open.addAll(List.of(sum.left(), sum.right()));
      } else if (node instanceof Expr.Scaled scaled) {
        open.add(scaled.operand());
      } else if (node instanceof Expr.Transpose transpose) {
        open.add(transpose.operand());
      } else if (node instanceof Expr.Times times && inputsOf(times.left()).isEmpty()) {
        open.add(times.right());
      } else if (node instanceof Expr.Times times && inputsOf(times.right()).isEmpty()) {
        open.add(times.left());
      } else if (!inputsOf(node).isEmpty()) {
        terms.add(inputsOf(node));
      }
    }
    return terms;
  }

  private Set<String> inputsOf(Expr node) {
    return traces(node).keySet().stream().map(Lie::input).collect(Collectors.toSet());
  }

  private Map<Lie, Trace> traces(Expr node) {
    Map<Lie, Trace> found = known.get(node);
    if (found == null) {
      found = follow(node);
      known.put(node, found);
    }
    return found;
  }

  private Map<Lie, Trace> follow(Expr node) {
    Map<Lie, Trace> found = new HashMap<>();
    if (node instanceof Expr.Name name && inputs.contains(name.name())) {
      found.put(
          new Lie(name.name(), false),
          new Trace(name.shape().rows(), name.shape().columns(), true, Set.of()));
    } else if (node instanceof Expr.Transpose transpose) {
      traces(transpose.operand())
          .forEach((lie, trace) -> found.put(new Lie(lie.input(), !lie.transposed()), trace));
    } else if (node instanceof Expr.Scaled scaled) {
      found.putAll(traces(scaled.operand()));
    } else if (node instanceof Expr.Step step) {
      traces(step.operand())
          .forEach(
              (lie, trace) -> {
                Expr.Shape room = lie.transposed() ? node.shape().transpose() : node.shape();
                found.put(
                    lie,
                    new Trace(
                        Math.min(trace.rows(), room.rows()),
                        Math.min(trace.columns(), room.columns()),
                        false,
                        trace.others()));
              });
    } else if (node instanceof Expr.Stack stack) {
      found.putAll(traces(stack.first()));
      traces(stack.second()).forEach((lie, trace) -> found.merge(lie, trace, Exposure::worse));
    } else if (node instanceof Expr.Sum sum) {
      mix(sum.left(), sum.right(), false, node.shape(), found);
      mix(sum.right(), sum.left(), false, node.shape(), found);
    } else if (node instanceof Expr.Times times) {
      mix(times.left(), times.right(), true, node.shape(), found);
      mix(times.right(), times.left(), true, node.shape(), found);
    }
    return found;
  }

  /** No more combinations stay apart than the node has rows or columns to hold. */
  private void mix(
      Expr operand, Expr partner, boolean product, Expr.Shape shape, Map<Lie, Trace> into) {
    Set<String> partners = inputsOf(partner);
    traces(operand)
        .forEach(
            (lie, trace) -> {
              Expr.Shape room = lie.transposed() ? shape.transpose() : shape;
              Set<String> others = new TreeSet<>(trace.others());
              others.addAll(partners);
              others.remove(lie.input());
              Trace mixed =
                  new Trace(
                      Math.min(trace.rows(), room.rows()),
                      Math.min(trace.columns(), room.columns()),
                      trace.linear() && !(product && partners.contains(lie.input())),
                      others);
              into.merge(lie, mixed, Exposure::worse);
            });
  }

  private static Trace worse(Trace one, Trace other) {
    return WORSE.compare(one, other) >= 0 ? one : other;
  }
}
