package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random circuits against plain integers, in the fewest primes that they ask for. */
class RowCircuitTest {
  private static final int ROWS = 40;

  /** A node with its value in each row. */
  private record Node(RowValue node, List<BigInteger> values) {
    Node map(RowValue other, UnaryOperator<BigInteger> function) {
      return new Node(other, values.stream().map(function).toList());
    }

    Node with(Node right, BinaryOperator<RowValue> build, BinaryOperator<BigInteger> function) {
      return new Node(
          build.apply(node, right.node),
          IntStream.range(0, ROWS)
              .mapToObj(row -> function.apply(values.get(row), right.values.get(row)))
              .toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"1,20", "2,3", "3,1"})
  void everyNodeIsExactAndWithinItsBound(int z, int trials) {
    for (int trial = 0; trial < trials; trial++) {
      Random random = new Random(1000L * trial + z);
      List<Node> columns = columns(random);
      List<Node> nodes = new ArrayList<>(columns);
      while (nodes.size() < 45) {
        Node next = next(nodes, random);
        assertThat(next.values).allMatch(value -> value.abs().compareTo(next.node.bound()) <= 0);
        assertThat(next.values).allMatch(value -> value.signum() >= 0 || !next.node.isBit());
        if (next.node.bound().bitLength() < 90) {
          nodes.add(next);
        }
      }
      List<Node> outputs = nodes.subList(nodes.size() - 1 - random.nextInt(20), nodes.size());
      RowCircuit circuit = new RowCircuit(outputs.stream().map(Node::node).toList());
      BigInteger range =
          outputs.stream()
              .map(output -> output.node.bound().shiftLeft(1))
              .reduce(circuit.range(), BigInteger::max);
      SharedRound round = new SharedRound(z, range, trial);
      var shares = round.share(ROWS, columns.size(), byRow(columns).toArray(BigInteger[]::new));
      List<BigInteger> found =
          round.reveal(
              evaluator ->
                  Residues.beside(
                      circuit.run(
                          evaluator,
                          evaluator.read(
                              SharedRound.own(evaluator, shares), round.basis(), 0, ROWS))),
              Tap.NONE);
      assertThat(found).as("trial %d", trial).isEqualTo(byRow(outputs));
    }
  }

  /** Three levels of one category, two flags, and numbers that often lie at their bounds. */
  private static List<Node> columns(Random random) {
    List<Node> columns = new ArrayList<>();
    int[] levels = random.ints(ROWS, 0, 4).toArray();
    for (int level = 0; level < 3; level++) {
      int own = level;
      columns.add(
          new Node(
              RowValue.flag(new RowValue.Address(0, level, 0)),
              IntStream.of(levels).mapToObj(each -> bit(each == own)).toList()));
    }
    while (columns.size() < 5) {
      columns.add(
          new Node(
              RowValue.flag(0, columns.size()),
              random.longs(ROWS, 0, 2).mapToObj(BigInteger::valueOf).toList()));
    }
    for (long bound : new long[] {1, 4, 255, 1L << random.nextInt(40)}) {
      columns.add(
          new Node(
              RowValue.column(0, columns.size(), BigInteger.valueOf(bound)),
              random
                  .longs(ROWS, -2 * bound, 2 * bound + 1)
                  .mapToObj(value -> BigInteger.valueOf(Math.max(-bound, Math.min(bound, value))))
                  .toList()));
    }
    return columns;
  }

  private static Node next(List<Node> nodes, Random random) {
    Node a = nodes.get(random.nextInt(nodes.size()));
    Node b = nodes.get(random.nextInt(nodes.size()));
    List<Node> bits = nodes.stream().filter(one -> one.node.isBit()).toList();
    Node p = bits.get(random.nextInt(bits.size()));
    Node q = bits.get(random.nextInt(bits.size()));
    int small = random.nextInt(-3, 4);
    BigInteger number = BigInteger.valueOf(small);
    BigInteger divisor = BigInteger.valueOf(1 + random.nextInt(random.nextBoolean() ? 4 : 200_000));
    return switch (random.nextInt(12)) {
      case 0 -> a.with(b, RowValue::plus, BigInteger::add);
      case 1 -> a.with(b, RowValue::minus, BigInteger::subtract);
      case 2 -> a.with(b, RowValue::times, BigInteger::multiply);
      case 3 -> a.map(a.node.times(small), number::multiply);
      case 4 -> a.map(a.node.plus(small), number::add);
      case 5 -> a.map(a.node.isNegative(), value -> bit(value.signum() < 0));
      case 6 -> a.map(a.node.reaches(small), value -> bit(value.compareTo(number) >= 0));
      case 7 ->
          a.map(
              a.node.over(divisor),
              value ->
                  new BigDecimal(value)
                      .divide(new BigDecimal(divisor), RoundingMode.FLOOR)
                      .toBigInteger());
      case 8 -> a.map(a.node.rest(divisor.longValue()), value -> value.mod(divisor));
      case 9 -> p.map(p.node.not(), BigInteger.ONE::xor);
      case 10 -> p.with(q, RowValue::and, BigInteger::and);
      default -> p.with(q, (x, y) -> RowValue.any(List.of(x, y)), BigInteger::or);
    };
  }

  private static BigInteger bit(boolean yes) {
    return yes ? BigInteger.ONE : BigInteger.ZERO;
  }

  private static List<BigInteger> byRow(List<Node> columns) {
    return IntStream.range(0, ROWS)
        .boxed()
        .flatMap(row -> columns.stream().map(column -> column.values.get(row)))
        .toList();
  }
}
