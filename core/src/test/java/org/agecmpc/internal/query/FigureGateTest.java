package org.agecmpc.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.relation.PlainTable;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FigureGateTest {
  private static final int LEAST = 3;

  /** Each group has a count, a second count and a sum. Both counts run from 0 to past the least. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aMasterWhoIgnoresTheAnswersGetsZerosForWhatFailed(int z) {
    Schema schema =
        new Schema(List.of(new Attribute("x", new Type.Decimal(0, BigInteger.valueOf(100)))));
    PlainTable table = PlainTable.random(schema, 5, false, new Random(z));
    int groups = 25;
    Figures figures =
        new Figures(
            false,
            List.of(groups),
            List.of(
                new Quantity.Total(Quantity.EVERY_ROW),
                new Quantity.Total(0),
                new Quantity.Total(0)),
            List.of(new Figures.Threshold(0, LEAST, false)),
            List.of(
                new Figures.Figure(List.of(2), List.of(new Figures.Threshold(1, LEAST, false))),
                new Figures.Figure(List.of(2), List.of(new Figures.Threshold(1, LEAST, true)))));
    FigureGate gate =
        new FigureGate(
            new Summary.Tabulation(
                new Relation.Scan(0, table.declaration("T"), schema), figures, List.of()));
    SharedRound round = new SharedRound(z, gate.range(), z);
    var shares =
        round.share(
            groups,
            3,
            LongStream.range(0, groups)
                .flatMap(group -> LongStream.of(group / 5, group % 5, group - 500))
                .mapToObj(BigInteger::valueOf)
                .toArray(BigInteger[]::new));
    List<BigInteger[]> received =
        round.run(
            evaluator ->
                gate.release(
                    evaluator,
                    evaluator.read(SharedRound.own(evaluator, shares), round.basis(), 0, groups)),
            master ->
                List.of(
                    master.revealed(groups, 3).integers(), master.revealed(groups, 2).integers()),
            Tap.NONE);
    for (int group = 0; group < groups; group++) {
      int shown = group / 5 >= LEAST ? 1 : 0;
      int enough = group % 5 >= LEAST ? shown : 0;
      int enoughOrNone = group % 5 == 0 ? shown : enough;
      assertThat(List.of(received.get(0)).subList(3 * group, 3 * group + 3))
          .map(BigInteger::intValueExact)
          .containsExactly(shown, enough, enoughOrNone);
      assertThat(List.of(received.get(1)).subList(2 * group, 2 * group + 2))
          .map(BigInteger::intValueExact)
          .containsExactly(enough * (group - 500), enoughOrNone * (group - 500));
    }
  }
}
