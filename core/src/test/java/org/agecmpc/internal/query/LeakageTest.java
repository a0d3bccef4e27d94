package org.agecmpc.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A plan's leakage is all that its rounds open, and no more. */
class LeakageTest {
  /** Counts the cells that one worker gives the master, in the first prime or as plain ints. */
  private static final class ToMaster implements Tap {
    private final int prime;
    long cells;

    ToMaster(Protocol protocol) {
      prime = protocol.plan().points().get(0).field().prime();
    }

    private static boolean counts(Envelope envelope) {
      return envelope.to().equals(PartyId.MASTER) && envelope.from().index() == 0;
    }

    @Override
    public boolean residues(Envelope envelope, Field field, Block residues) {
      if (counts(envelope) && field.prime() == prime) {
        cells += residues.size();
      }
      return true;
    }

    @Override
    public boolean bytes(Envelope envelope, byte[] bytes) {
      boolean challenge =
          Logistic.isIteration(envelope.stage()) && bytes.length == KeyStream.SEED_BYTES;
      if (counts(envelope) && !challenge) {
        cells += bytes.length / Integer.BYTES;
      }
      return true;
    }
  }

  /** The plan lists all the iterations that a fit may take; this has those that it took. */
  private static Leakage expected(Protocol protocol, Outcome outcome) {
    Leakage listed = protocol.leakage();
    if (!(outcome.value() instanceof LogisticRegression fit)) {
      return listed;
    }
    Map<Fact, Long> workers = new HashMap<>(listed.toWorkers());
    Map<Fact, Long> master = new HashMap<>(listed.toMaster());
    workers.compute(
        Fact.ITERATIONS, (fact, most) -> most / Analysis.DEFAULT_ITERATIONS * fit.iterations());
    workers.compute(
        Fact.COEFFICIENTS_PASS,
        (fact, most) -> most / (Analysis.DEFAULT_ITERATIONS - 1) * (fit.iterations() - 1));
    master.compute(
        Fact.DERIVATIVES, (fact, most) -> most / Analysis.DEFAULT_ITERATIONS * fit.iterations());
    return new Leakage(workers, master);
  }

  @ParameterizedTest
  @EnumSource(EveryJob.class)
  void everyWorkerOpensExactlyWhatThePlanLists(EveryJob job) {
    job.with(
        job.someZ(2),
        (protocol, round) -> {
          ToMaster wire = new ToMaster(protocol);
          Leakage expected = expected(protocol, round.allowing(SharedRound.ANYTHING).run(wire));
          assertThat(round.opened()).containsOnly(expected);
          assertThat(wire.cells)
              .as("cells on the wire, which no way around the transcript would escape")
              .isEqualTo(expected.toMaster().values().stream().mapToLong(Long::longValue).sum());
        });
  }

  @ParameterizedTest
  @EnumSource(
      value = EveryJob.class,
      names = {"TABLE", "KEYS_CHECKED", "JOINED_PRODUCT", "JOINED_LOGISTIC"})
  void aRoundThatWouldOpenMoreThanIsListedStopsBeforeItDoes(EveryJob job) {
    job.with(
        1,
        (protocol, round) -> {
          Leakage all = expected(protocol, round.run(Tap.NONE));
          List<Leakage> shortOfOne = new ArrayList<>();
          all.toWorkers()
              .keySet()
              .forEach(
                  fact ->
                      shortOfOne.add(new Leakage(lessOne(all.toWorkers(), fact), all.toMaster())));
          all.toMaster()
              .keySet()
              .forEach(
                  fact ->
                      shortOfOne.add(new Leakage(all.toWorkers(), lessOne(all.toMaster(), fact))));
          for (Leakage listed : shortOfOne) {
            assertThatThrownBy(() -> round.allowing(listed).run(Tap.NONE))
                .hasMessageContaining("more than its plan lists");
            assertThat(round.opened()).allMatch(opened -> opened.isWithin(listed));
          }
        });
  }

  private static Map<Fact, Long> lessOne(Map<Fact, Long> facts, Fact fact) {
    Map<Fact, Long> fewer = new HashMap<>(facts);
    fewer.merge(fact, -1L, Long::sum);
    return fewer;
  }

  @Test
  void aCodedJobListsItsResultAndOpensNothingToTheWorkers() {
    List<Column> two = Collections.nCopies(2, Declaration.INDICATOR);
    List<Declaration> inputs =
        List.of(new Declaration("A", 9, two, List.of()), new Declaration("B", 9, two, List.of()));
    Task product = new Task.Compute("A'*B", Map.of());
    Task moments = new Task.Stats(Analysis.of(Analysis.Kind.COVARIANCE, Split.COLUMNS, 5));
    assertThat(JobSpec.of(inputs, product, Options.defaults().withKeyCheck()).protocol().leakage())
        .isEqualTo(Leakage.NONE.master(Fact.RESULT, 4).master(Fact.KEYS_AGREE, 1));
    assertThat(JobSpec.of(inputs, moments, Options.defaults()).protocol().leakage())
        .isEqualTo(Leakage.NONE.master(Fact.MOMENTS, 25));
  }
}
