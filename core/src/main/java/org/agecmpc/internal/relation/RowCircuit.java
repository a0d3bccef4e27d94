package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/**
 * Computes {@link RowValue}s on shares. Comparisons that do not wait for each other share their
 * trips, and conditions stay bits until a number is needed. It opens nothing.
 */
public final class RowCircuit {
  /** A quotient's primes suit any number of workers that a cluster can have. */
  private static final int LARGEST_Z = 1023;

  private final List<RowValue> outputs;
  private final Set<RowValue> nodes;

  /** The comparisons, by how many others come before them. */
  private final Map<Integer, List<RowValue>> stages = new TreeMap<>();

  private final Set<RowValue> asBits = new HashSet<>();

  public RowCircuit(List<RowValue> outputs) {
    this.outputs = List.copyOf(outputs);
    this.nodes = RowValue.nodes(outputs);
    Map<RowValue, Integer> waits = new HashMap<>();
    for (RowValue node : nodes) {
      Set<RowValue> operands = node.operands.keySet();
      int before = operands.stream().mapToInt(one -> waits.getOrDefault(one, 0)).max().orElse(0);
      boolean compares = node.kind == RowValue.Kind.NEGATIVE;
      waits.put(node, before + (compares ? 1 : 0));
      if (compares) {
        stages.computeIfAbsent(before, unused -> new ArrayList<>()).add(node);
      }
      boolean ofBits = operands.stream().anyMatch(asBits::contains);
      if (compares
          || (node.kind == RowValue.Kind.ALL && (ofBits || operands.size() > 2))
          || (ofBits
              && operands.size() == 1
              && node.kind == RowValue.Kind.SUM
              && node.equals(first(node).not()))) {
        asBits.add(node);
      }
    }
  }

  private static RowValue first(RowValue node) {
    return node.operands.keySet().iterator().next();
  }

  /** The columns that a worker holds while it runs. */
  public int width() {
    return nodes.size() + outputs.size();
  }

  /** What the primes' product must exceed for its comparisons and quotients. */
  public BigInteger range() {
    BigInteger range = BigInteger.ONE;
    for (RowValue node : nodes) {
      range =
          range.max(
              switch (node.kind) {
                case NEGATIVE -> Signs.range(first(node).bound());
                case QUOTIENT -> Division.range(first(node).bound(), node.number, LARGEST_Z);
                case ALL ->
                    asBits.contains(node)
                        ? Signs.range(BigInteger.valueOf(node.operands.size()))
                        : BigInteger.ONE;
                case COLUMN, SUM, PRODUCT -> BigInteger.ONE;
              });
    }
    return range;
  }

  /** A column for each output, not yet reshared, of the rows of a matrix. */
  public List<Residues> run(Evaluator evaluator, Residues cells) {
    Run run = new Run(evaluator, cells);
    stages.values().forEach(run::compare);
    return outputs.stream().map(run::residues).toList();
  }

  private final class Run {
    private final Evaluator evaluator;
    private final Residues cells;
    private final Map<RowValue, Residues> numbers = new HashMap<>();
    private final Map<RowValue, Bits> bits = new HashMap<>();

    Run(Evaluator evaluator, Residues cells) {
      this.evaluator = evaluator;
      this.cells = cells;
    }

    void compare(List<RowValue> stage) {
      Bits signs =
          evaluator.evaluate(
              Bits.concat(
                  stage.stream()
                      .map(node -> Signs.isNegative(evaluator, residues(first(node))))
                      .toList()));
      for (int at = 0; at < stage.size(); at++) {
        bits.put(stage.get(at), signs.bit(at));
      }
    }

    Residues residues(RowValue node) {
      Residues value = numbers.get(node);
      if (value == null) {
        value = compute(node);
        numbers.put(node, value);
      }
      return value.within(node.bound());
    }

    private Residues compute(RowValue node) {
      if (node.isConstant()) {
        return Residues.filled(cells.basis(), cells.rows(), 1, node.constant());
      } else if (asBits.contains(node) && node.kind != RowValue.Kind.SUM) {
        return Conversion.toResidues(evaluator, bits(node), cells.basis());
      }
      List<RowValue> operands = List.copyOf(node.operands.keySet());
      return switch (node.kind) {
        case COLUMN -> cells.select(node.address().orElseThrow().column());
        case SUM -> {
          Combination sum = new Combination().plus(node.number);
          node.operands.forEach((term, weight) -> sum.plus(weight, residues(term)));
          yield sum.sum();
        }
        case QUOTIENT -> Division.floor(evaluator, factor(operands.get(0)), node.number);
        default ->
            evaluator.times(factor(operands.get(0)), factor(operands.get(operands.size() - 1)));
      };
    }

    private Residues factor(RowValue node) {
      Residues single = evaluator.reshare(residues(node));
      numbers.put(node, single);
      return single;
    }

    private Bits bits(RowValue node) {
      Bits value = bits.get(node);
      if (value == null) {
        value =
            node.kind == RowValue.Kind.SUM
                ? bits(first(node)).not()
                : evaluator.evaluate(all(node.operands.keySet()));
        bits.put(node, value);
      }
      return value;
    }

    /**
     * Conditions that are residues all hold if their sum is their number, which is one short
     * comparison.
     */
    private Bits all(Set<RowValue> conditions) {
      List<Bits> fails = new ArrayList<>();
      Combination lacking = new Combination();
      int others = 0;
      for (RowValue condition : conditions) {
        if (asBits.contains(condition)) {
          fails.add(bits(condition).not());
        } else {
          lacking.plus(1, residues(condition)).plus(BigInteger.ONE.negate());
          others++;
        }
      }
      if (others > 0) {
        fails.add(Signs.isNegative(evaluator, lacking.sum().within(BigInteger.valueOf(others))));
      }
      return Bits.concat(fails).isZero();
    }
  }
}
