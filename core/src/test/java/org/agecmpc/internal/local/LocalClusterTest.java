package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.number.StoredTable;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Footprint;
import org.agecmpc.internal.protocol.Inbox;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Round;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalClusterTest {
  private static final long[][] SQUARE = {{1, 2}, {3, 4}};

  @ParameterizedTest
  @CsvSource({
    "RESHARE, A'*B+B'*A-A'*A, 1",
    "ALIGNED, A'*B+B'*A-A'*A, 0",
    "RESHARE, A'*B*A, 2",
    "ALIGNED, A'*B*A+B, 2",
    "RESHARE, A+B, 0"
  })
  void aSumOfProductsNeedsOneExchange(Exchange exchange, String expression, int exchanges) {
    List<StoredTable> inputs = Transcript.tables(SQUARE, SQUARE);
    Plan plan = Transcript.plan(expression, inputs, Options.defaults().withExchange(exchange));
    assertThat(plan.exchanges()).isEqualTo(exchanges);
    ConformanceTest.assertTraffic(
        LocalCluster.run(plan, inputs, Observer.NONE).meter(), Footprint.of(plan));
  }

  @Test
  void aWorkerGetsOnlyItsFractionOfAnIntermediateResult() {
    List<StoredTable> inputs = Transcript.tables(new long[12][12], new long[12][12]);
    Plan plan = Transcript.plan("A'*B*A", inputs, Options.defaults().withS(2).withT(3));
    assertThat(plan.steps().get(1).left().isReshared()).isTrue();
    assertThat(plan.steps().get(1).left().coding().shareCells()).isEqualTo(144 / 6);
    assertThat(plan.steps().get(1).result().shareCells()).isEqualTo(144 / 9);
  }

  @ParameterizedTest
  @CsvSource({"1, a worker returned wrong numbers", "2, worker 4 returned wrong numbers"})
  void sparesDetectAndThenNameAWrongAnswer(int spares, String message) {
    List<StoredTable> inputs = Transcript.tables(SQUARE, SQUARE);
    Observer corruptor =
        new Observer() {
          @Override
          public void message(
              PartyId from, PartyId to, Sharing sharing, int prime, int firstRow, Block piece) {
            piece.cells()[0] ^= to.equals(PartyId.MASTER) && from.index() == 3 ? 1 : 0;
          }
        };
    for (Exchange exchange : Exchange.values()) {
      Plan plan =
          Transcript.plan(
              "A'*B", inputs, Options.defaults().withSpares(spares).withExchange(exchange));
      assertThatThrownBy(() -> LocalCluster.run(plan, inputs, corruptor))
          .isInstanceOf(RefusedException.class)
          .hasMessageStartingWith(message);
    }
  }

  @Test
  void aPartialSumIsNeverReleasedAndNoPieceCountsTwice() {
    Plan plan =
        Transcript.plan(
            "A'*B", Transcript.tables(SQUARE, SQUARE), Options.defaults().withScheme("age"));
    Prime prime = new Prime(plan, 0);
    Sharing output = plan.outputs().get(0);
    Inbox inbox =
        new Inbox().open(prime, output, new Round(prime, IntStream.range(0, 17).toArray()), 1);
    for (int sender = 0; sender < 16; sender++) {
      inbox.addFromWorker(sender, new Block(1, 1));
    }
    assertThatThrownBy(() -> inbox.addFromWorker(3, new Block(1, 1)))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> inbox.addFromSource(0, new Block(1, 1)))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> new Worker(prime, 0, Masks.secure()).release(output, 0, inbox))
        .hasMessageContaining("partial sum");
  }

  @Test
  void aJobThatCannotFitIsRefusedWithAHeapThatWould() {
    List<StoredTable> inputs = Transcript.tables(new long[2][3000], new long[2][3000]);
    Plan plan = Transcript.plan("A'*B", inputs, Options.defaults());
    assertThatThrownBy(
            () ->
                LocalCluster.runInsecure(
                    plan, inputs, Observer.NONE, party -> Masks.secure(), 64 << 20))
        .isInstanceOf(BadInputException.class)
        .satisfies(
            refusal -> {
              long megabytes =
                  Long.parseLong(refusal.getMessage().replaceAll(".*-Xmx(\\d+)m.*", "$1"));
              assertThat(new Budget(plan, megabytes << 20, 0).chunkRows(plan.steps().get(0)))
                  .isPositive();
            });
  }
}
