package org.agecmpc.internal.net.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.net.Testbed;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.GroupSeeds;
import org.agecmpc.internal.party.PartyId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One toy protocol, written once, on both carriers. */
class CarriersTest {
  private static final Field FIELD = new Field(65521);
  private static final int CELLS = 200_000;

  /**
   * The master hands out numbers; each worker passes its own around the ring, under a mask that it
   * shares with the next; and all answer with what they got, times their number from 1.
   */
  private static void work(Context context) {
    int[] members = context.members();
    int place = Arrays.binarySearch(members, context.self().index());
    int next = (place + 1) % members.length;
    int previous = (place + members.length - 1) % members.length;
    Block value = new Block(1, CELLS);
    context.receive(PartyId.MASTER, FIELD, value);

    List<int[]> neighbours =
        IntStream.range(0, members.length)
            .mapToObj(k -> new int[] {members[k], members[(k + 1) % members.length]})
            .toList();
    Map<Integer, Draws> seeds = GroupSeeds.agree(context, neighbours);
    addMask(seeds.get(place), 1, value);
    context.offer(PartyId.worker(members[next]), scratch -> value);
    Block got = new Block(1, CELLS);
    context.receive(PartyId.worker(members[previous]), FIELD, got);
    context.flush();
    addMask(seeds.get(previous), -1, got);

    Arithmetic.scale(FIELD, context.self().index() + 1, got.cells(), 0, CELLS);
    context.send(PartyId.MASTER, got);
  }

  private static void addMask(Draws draws, int sign, Block into) {
    int[] mask = new int[CELLS];
    draws.residues(FIELD, mask, 0, CELLS);
    Arithmetic.addScaled(FIELD, sign, mask, 0, into.cells(), 0, CELLS);
  }

  private static List<Integer> lead(Context context) {
    Block block = new Block(1, CELLS);
    for (int member : context.members()) {
      Arrays.fill(block.cells(), 100 + member);
      context.send(PartyId.worker(member), block);
    }
    List<Integer> answers = new ArrayList<>();
    for (int member : context.members()) {
      context.receive(PartyId.worker(member), FIELD, block);
      Arrays.stream(block.cells()).distinct().forEach(answers::add);
    }
    return answers;
  }

  @Test
  void aThreeRoundProtocolGivesTheSameInMemoryAndOverGrpc(@TempDir Path directory)
      throws IOException {
    List<Integer> expected = List.of(103, 100 * 3, 102 * 4);
    assertThat(
            new MemoryCarrier(new int[] {0, 2, 3}, party -> Entropy.SECURE, Tap.NONE)
                .<List<Integer>>run(CarriersTest::work, CarriersTest::lead))
        .isEqualTo(expected);

    long[][] table = Testbed.random(1, 4, 1);
    String job =
        Testbed.job(
            "toy",
            "version = 2; compute = \"A'*B\"; spares = 1; exchange = 'reshare'",
            table,
            table);
    try (Testbed bed = new Testbed(directory, 4).startAll()) {
      bed.nodes().forEach(node -> Roles.replace(node, CarriersTest::work));
      bed.submit(job, table, table);
      try (Session session = bed.session("master", job, 60)) {
        session.settle();
        List<Member> workers = Stream.of(0, 2, 3).map(session.contract.workers()::get).toList();
        List<String> commits = session.roster.live().get(workers.get(0)).getCommitsList();
        try (MasterContext context =
            new MasterContext(
                session, new RoundFailures(), commits, workers, Duration.ofSeconds(30))) {
          assertThat(lead(context)).isEqualTo(expected);
        }
      }
    }
  }
}
