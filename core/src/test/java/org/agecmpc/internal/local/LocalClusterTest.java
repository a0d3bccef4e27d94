package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.IncompleteException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.StoredTable;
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
    Protocol plan = Transcript.plan(expression, inputs, Options.defaults().withExchange(exchange));
    assertThat(plan.plan().exchanges()).isEqualTo(exchanges);
    ConformanceTest.assertTraffic(
        LocalCluster.run(plan, inputs, Observer.NONE).meter(), Footprint.of(plan.plan()));
  }

  @Test
  void aWorkerGetsOnlyItsFractionOfAnIntermediateResult() {
    List<StoredTable> inputs = Transcript.tables(new long[12][12], new long[12][12]);
    Protocol plan = Transcript.plan("A'*B*A", inputs, Options.defaults().withS(2).withT(3));
    assertThat(plan.plan().steps().get(1).left().isReshared()).isTrue();
    assertThat(plan.plan().steps().get(1).left().coding().shareCells()).isEqualTo(144 / 6);
    assertThat(plan.plan().steps().get(1).result().shareCells()).isEqualTo(144 / 9);
  }

  @ParameterizedTest
  @CsvSource({"1, a worker returned wrong numbers", "2, worker 4 returned wrong numbers"})
  void sparesDetectAndThenNameAWrongAnswer(int spares, String message) {
    List<StoredTable> inputs = Transcript.tables(SQUARE, SQUARE);
    Observer corruptor =
        new Observer() {
          @Override
          public boolean residues(Envelope envelope, Field field, Block piece) {
            piece.cells()[0] ^=
                envelope.to().equals(PartyId.MASTER) && envelope.from().index() == 3 ? 1 : 0;
            return true;
          }
        };
    for (Exchange exchange : Exchange.values()) {
      Protocol plan =
          Transcript.plan(
              "A'*B", inputs, Options.defaults().withSpares(spares).withExchange(exchange));
      assertThatThrownBy(() -> LocalCluster.run(plan, inputs, corruptor))
          .isInstanceOf(RefusedException.class)
          .hasMessageStartingWith(message);
    }
  }

  @Test
  void aLostPieceEndsTheRoundAndNoPartialSumIsReleased() {
    List<StoredTable> inputs = Transcript.tables(SQUARE, SQUARE);
    Protocol plan = Transcript.plan("A'*B", inputs, Options.defaults().withScheme("age"));
    Set<Integer> answered = ConcurrentHashMap.newKeySet();
    Observer dropper =
        new Observer() {
          @Override
          public boolean residues(Envelope envelope, Field field, Block piece) {
            if (envelope.to().equals(PartyId.MASTER)) {
              answered.add(envelope.from().index());
            }
            return !(envelope.from().index() == 8 && envelope.to().equals(PartyId.worker(1)));
          }
        };
    assertThatThrownBy(() -> LocalCluster.run(plan, inputs, dropper))
        .isInstanceOf(IncompleteException.class);
    assertThat(answered).contains(0).doesNotContain(1);
  }

  @Test
  void aJobThatCannotFitIsRefusedWithAHeapThatWould() {
    List<StoredTable> inputs = Transcript.tables(new long[2][3000], new long[2][3000]);
    Protocol plan = Transcript.plan("A'*B", inputs, Options.defaults());
    assertThatThrownBy(
            () -> LocalCluster.run(plan, inputs, Observer.NONE, party -> Entropy.SECURE, 64 << 20))
        .isInstanceOf(BadInputException.class)
        .satisfies(
            refusal -> {
              long megabytes =
                  Long.parseLong(refusal.getMessage().replaceAll(".*-Xmx(\\d+)m.*", "$1"));
              assertThat(new Budget(plan, megabytes << 20, 0).chunkRows(plan.plan().steps().get(0)))
                  .isPositive();
            });
  }
}
