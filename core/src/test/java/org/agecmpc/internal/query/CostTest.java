package org.agecmpc.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.ObservedRound;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The cost pass against the bytes that rounds send. */
class CostTest {
  private static final class Bytes implements Tap {
    final AtomicLong betweenWorkers = new AtomicLong();
    final AtomicLong withMaster = new AtomicLong();

    private boolean count(Envelope envelope, long bytes) {
      boolean master =
          envelope.to().equals(PartyId.MASTER) || envelope.from().equals(PartyId.MASTER);
      (master ? withMaster : betweenWorkers).addAndGet(bytes);
      return true;
    }

    @Override
    public boolean residues(Envelope envelope, Field field, Block residues) {
      return count(envelope, (long) residues.size() * Block.BYTES_PER_RESIDUE);
    }

    @Override
    public boolean bytes(Envelope envelope, byte[] bytes) {
      return count(envelope, bytes.length);
    }
  }

  @ParameterizedTest
  @EnumSource(EveryJob.class)
  void theCountIsAtLeastAndHardlyMoreThanWhatARoundSends(EveryJob job) {
    job.with(
        job.someZ(3),
        (protocol, round) -> {
          Bytes sent = new Bytes();
          Outcome outcome = round.run(sent);
          Cost cost =
              outcome.value() instanceof LogisticRegression fit
                  ? protocol.cost(fit.iterations())
                  : protocol.cost();
          assertThat(cost.betweenWorkers())
              .isBetween(sent.betweenWorkers.get(), sent.betweenWorkers.get() * 101 / 100 + 1000);
          assertThat(cost.withMaster()).isEqualTo(sent.withMaster.get());
          assertThat(protocol.exchangedBytes(outcome)).isEqualTo(cost.betweenWorkers());
        });
  }

  @Test
  @Tag("slow")
  void aFitOfManyRowsTakesFewTripsWhereTheWorkersHaveRoom() {
    int rows = 100_000;
    Random random = new Random(16);
    long[][] cells = new long[rows][16];
    for (long[] row : cells) {
      Arrays.setAll(row, column -> Math.round(1e4 * random.nextGaussian()));
      row[15] = random.nextDouble() < 1 / (1 + Math.exp(-(row[0] - row[1]) / 1e4)) ? 1 : 0;
    }
    Secret table =
        (field, first, count, into) ->
            IntStream.range(0, 16 * count)
                .forEach(at -> into[at] = field.reduce(cells[first + at / 16][at % 16]));
    Declaration declared =
        new Declaration(
            "A",
            rows,
            Collections.nCopies(16, new Column(0, BigDecimal.valueOf(100_000), false)),
            List.of());
    Task task =
        new Task.Stats(Analysis.of(Analysis.Kind.LOGISTIC, Split.COLUMNS, 5).withTarget("16"));
    Protocol protocol = JobSpec.of(List.of(declared), task, Options.defaults().withZ(1)).protocol();
    // This is what a worker with a heap of 2 GB offers.
    ObservedRound round = ObservedRound.of(protocol, List.of(table)).withRoom(580L << 20);
    round.run(Tap.NONE);
    assertThat(round.trips().byStage())
        .containsKey("iteration 3")
        .allSatisfy((stage, trips) -> assertThat(trips).isLessThanOrEqualTo(120));
  }
}
