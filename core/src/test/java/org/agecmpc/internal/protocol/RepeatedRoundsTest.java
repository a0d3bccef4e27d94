package org.agecmpc.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.MatrixTable;
import org.agecmpc.internal.number.StoredTable;
import org.junit.jupiter.api.Test;

class RepeatedRoundsTest {
  /**
   * With C = 0, the product's x¹ coefficient is the left operand times C's mask, whatever the
   * round. So unless every round adds noise of its own, the master can tell that from two rounds.
   */
  @Test
  void twoAlignedRoundsOfAChainDoNotShowThatAnInputIsZero() {
    List<Column> column = List.of(new Column(0, BigDecimal.TEN, false));
    List<Declaration> inputs =
        Stream.of("A", "B", "C").map(name -> new Declaration(name, 1, column, List.of())).toList();
    Options options =
        Options.defaults()
            .withScheme("bgw")
            .withS(1)
            .withT(1)
            .withZ(1)
            .withExchange(Exchange.ALIGNED);
    Prime prime = new Prime(Plan.of(Circuit.of("A*B*C", inputs, Map.of(), false), options), 0);
    Map<List<Integer>, Polynomial> shared = new HashMap<>();
    for (int input = 0; input < 3; input++) {
      Matrix value = Matrix.of(new long[][] {{input == 2 ? 0 : 7}});
      try (StoredTable table =
          StoredTable.read(new MatrixTable("x", value, false), inputs.get(input))) {
        for (Sharing sharing : prime.plan().sharings()) {
          Source source = new Source(prime, input, table, Masks.secure());
          shared.put(List.of(input, sharing.id()), source.share(sharing, 0, 1, new Polynomial()));
        }
      }
    }
    Set<Integer> linearCoefficients = new HashSet<>();
    int[] weights =
        prime
            .points()
            .decoder(new int[] {0, 1, 2}, new int[] {0, 1, 2}, new int[] {1})
            .weights()[0];
    for (int round = 0; round < 4; round++) {
      int[] answers = answers(prime, shared);
      long sum = IntStream.range(0, 3).mapToLong(n -> (long) weights[n] * answers[n]).sum();
      linearCoefficients.add(prime.field().reduce(sum));
    }
    assertThat(linearCoefficients).hasSizeGreaterThan(1);
  }

  private static int[] answers(Prime prime, Map<List<Integer>, Polynomial> shared) {
    List<Worker> workers =
        IntStream.range(0, 3).mapToObj(n -> new Worker(prime, n, Masks.secure())).toList();
    for (Step step : prime.plan().steps()) {
      List<Inbox> left = deliver(prime, step.left(), workers, shared);
      List<Inbox> right = deliver(prime, step.right(), workers, shared);
      IntStream.range(0, 3)
          .forEach(n -> workers.get(n).multiply(step, 0, left.get(n), right.get(n)));
    }
    Sharing output = prime.plan().outputs().get(0);
    List<Inbox> sums = deliver(prime, output, workers, shared);
    return IntStream.range(0, 3)
        .map(n -> workers.get(n).release(output, 0, sums.get(n)).cells()[0])
        .toArray();
  }

  private static List<Inbox> deliver(
      Prime prime, Sharing sharing, List<Worker> workers, Map<List<Integer>, Polynomial> shared) {
    Round round = new Round(prime, new int[] {0, 1, 2});
    List<Inbox> inboxes =
        Stream.generate(() -> new Inbox().open(prime, sharing, round, 1)).limit(3).toList();
    for (int n = 0; n < 3; n++) {
      for (int input : sharing.sources()) {
        inboxes
            .get(n)
            .addFromSource(
                input, shared.get(List.of(input, sharing.id())).evaluate(n, new Block()));
      }
      if (sharing.isReshared()) {
        Polynomial pieces = workers.get(n).reshare(sharing, round, 0, 1, new Polynomial());
        for (int receiver = 0; receiver < 3; receiver++) {
          inboxes.get(receiver).addFromWorker(n, pieces.evaluate(receiver, new Block()));
        }
      }
    }
    return inboxes;
  }
}
