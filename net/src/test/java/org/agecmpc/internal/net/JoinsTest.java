package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Result;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.internal.net.worker.WorkerNode;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins through the Java API, on one machine and on real workers, against a plain hash join. */
class JoinsTest {
  private static final List<String> NAMES = List.of("A", "B", "C", "D");

  @TempDir Path directory;

  /** Some owners' tables of two columns. Only the first may repeat keys. */
  private record Owners(List<List<Integer>> keys, List<long[][]> cells) {
    static Owners random(Random random, int owners, double kept, boolean repeats) {
      Owners made = new Owners(new ArrayList<>(), new ArrayList<>());
      for (int owner = 0; owner < owners; owner++) {
        List<Integer> keys = new ArrayList<>();
        for (int key = 0; key < 150; key++) {
          int copies = key < 6 || random.nextDouble() < kept ? 1 : 0;
          keys.addAll(
              Collections.nCopies(
                  copies * (repeats && owner == 0 ? 1 + random.nextInt(3) : 1), key));
        }
        Collections.shuffle(keys, random);
        made.keys.add(keys);
        made.cells.add(Testbed.random(random.nextInt(), keys.size(), 2));
      }
      return made;
    }

    /** Each owner spells the keys in its own way. */
    Matrix table(int owner) {
      String format = List.of("%d", " %05d", "%d.0", "%d ").get(owner);
      return Matrix.of(cells.get(owner))
          .withRowNames(keys.get(owner).stream().map(format::formatted).toList());
    }

    long[][] joined() {
      return IntStream.range(0, keys.get(0).size())
          .filter(row -> keys.stream().allMatch(own -> own.contains(keys.get(0).get(row))))
          .mapToObj(
              row ->
                  IntStream.range(0, keys.size())
                      .mapToObj(
                          o ->
                              cells
                                  .get(o)[o == 0 ? row : keys.get(o).indexOf(keys.get(0).get(row))])
                      .flatMapToLong(Arrays::stream)
                      .toArray())
          .toArray(long[][]::new);
    }

    String expression() {
      String all = "[" + String.join(",", NAMES.subList(0, keys.size())) + "]";
      return all + "'*" + all;
    }

    /** The fourth table is the first source's too. */
    String job(String settings, boolean repeats) {
      StringBuilder text =
          new StringBuilder(
              "version = 2\nname = 'j'\njoin = 'id'\ncompute = \""
                  + expression()
                  + "\"\n"
                  + settings
                  + "\n");
      for (int owner = 0; owner < keys.size(); owner++) {
        text.append(
            "[inputs.%s]\nsource = '%s'\nrows = 500\ncolumns = 2\nbound = 1e4\nrepeats = %s\n"
                .formatted(NAMES.get(owner), source(owner), repeats && owner == 0));
      }
      return text.toString();
    }

    void submit(Testbed bed, String job) {
      for (int owner = keys.size() - 1; owner >= 0; owner--) {
        bed.party(source(owner)).submit(Job.parse(job), NAMES.get(owner), table(owner));
      }
    }

    private static String source(int owner) {
      return "abca".substring(owner, owner + 1);
    }
  }

  @Test
  void rowsThatAreShuffledTwiceStayLinedUp() throws IOException {
    Owners owners = Owners.random(new Random(15), 3, 0.6, true);
    String job = owners.job("z = 1", true).replace(owners.expression(), "[A,B,C]");
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      owners.submit(bed, job);
      long[][] rows = Testbed.longs(bed.collect(job, 60).outcome().as(Matrix.class));
      assertThat(List.of(rows)).containsExactlyInAnyOrder(owners.joined());
    }
  }

  @Test
  void bothCarriersAgreeWithAHashJoin() throws IOException {
    Random random = new Random(14);
    try (Testbed bed = new Testbed(directory, 5).startAll()) {
      for (int trial = 0; trial < 9; trial++) {
        boolean repeats = trial % 4 == 1;
        int z = 1 + trial % 2;
        Owners owners =
            Owners.random(random, 2 + trial % 3, List.of(0.0, 0.6, 1.0).get(trial / 3), repeats);
        long[][] expected = Testbed.product(owners.joined(), owners.joined());

        Map<String, Matrix> tables = new HashMap<>();
        IntStream.range(0, owners.keys.size())
            .forEach(owner -> tables.put(NAMES.get(owner), owners.table(owner)));
        Options options = Options.defaults().withZ(z).withJoin();
        Result local =
            Cmpc.compute(
                owners.expression(), tables, repeats ? options.withRepeatingInput("A") : options);
        assertThat(Testbed.longs(local.matrix())).as("trial %d", trial).isDeepEqualTo(expected);
        assertThat(local.matchedRows()).hasValue(owners.joined().length);

        String job = owners.job("z = " + z, repeats);
        owners.submit(bed, job);
        Outcome remote = bed.collect(job, 60).outcome();
        assertThat(Testbed.longs(remote.as(Matrix.class)))
            .as("trial %d", trial)
            .isDeepEqualTo(expected);
        assertThat(remote.matchedRows()).hasValue(owners.joined().length);
      }
    }
  }

  @Test
  void tooFewMatchesReleaseNothingAndLeaveRoomForAnotherTry() throws IOException {
    Owners owners = Owners.random(new Random(1), 2, 0, false);
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      String job = owners.job("min-count = 7", false);
      owners.submit(bed, job);
      assertThatThrownBy(() -> bed.collect(job, 60))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("spelled")
          .hasMessageNotContaining("6");
      assertThat(bed.files("w1", ".part")).isEmpty();
    }
  }

  @Test
  void aWorkerThatDiesDuringTheJoinCostsOneRound() throws IOException {
    Owners owners = Owners.random(new Random(2), 2, 0.7, false);
    try (Testbed bed = new Testbed(directory, 4).startAll()) {
      String job = owners.job("spares = 1", false);
      owners.submit(bed, job);
      WorkerNode second =
          bed.nodes().stream()
              .filter(node -> node.address().port() == bed.basePort + 1)
              .findAny()
              .orElseThrow();
      AtomicInteger stages = new AtomicInteger();
      Roles.watch(
          second,
          (context, stage) -> {
            if (stages.incrementAndGet() == 2) {
              CompletableFuture.runAsync(second::close).join();
            }
          });
      try (Session session = bed.session("master", job, 60)) {
        session.settle();
        Collector.Collected found = new Collector(session).collect();
        assertThat(Testbed.longs(found.outcome().as(Matrix.class)))
            .isDeepEqualTo(Testbed.product(owners.joined(), owners.joined()));
        assertThat(found.rounds()).isEqualTo(2);
      }
    }
  }
}
