package org.agecmpc.internal.net.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.protocol.Fault;
import org.agecmpc.internal.protocol.Master;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Round;
import org.agecmpc.internal.protocol.Sharing;
import org.jspecify.annotations.Nullable;

/**
 * The master's side of one round: it calls the members and decodes their answers chunk by chunk.
 */
final class RoundCall implements AutoCloseable {
  /** The round cannot finish, for a cause that is now among the setbacks. */
  static final class BrokenException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final class Lane {
    final WorkerCall<RoundRequest> feed;
    final boolean answers;
    final Block block = new Block();

    /** The chunks taken so far; the block holds the last of them if it was the wanted one. */
    long taken;

    Lane(WorkerCall<RoundRequest> feed, boolean answers) {
      this.feed = feed;
      this.answers = answers;
    }
  }

  private final Session session;
  private final Contract contract;
  private final Plan plan;
  private final RoundFailures setbacks;
  private final Duration patience;
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Member> liars = new ArrayList<>();
  private final BlockPacker wire = new BlockPacker();
  private final Master master;
  private final boolean exchanges;
  private long chunk;
  private long bytes;
  private int[] decoded = new int[0];
  private Master.@Nullable Decoding decoding;

  RoundCall(
      Session session,
      RoundFailures setbacks,
      List<String> commits,
      List<Member> members,
      Duration patience) {
    this.session = session;
    this.contract = session.contract;
    this.plan = contract.plan();
    this.setbacks = setbacks;
    this.patience = patience;
    this.exchanges = plan.exchanges() > 0;
    int[] numbers = members.stream().mapToInt(Member::index).toArray();
    RoundRequest request =
        RoundRequest.newBuilder()
            .setJob(contract.id())
            .setNonce(Texts.freshId())
            .addAllCommits(commits)
            .addAllMembers(exchanges ? members.stream().map(Member::index).toList() : List.of())
            .setPatienceMillis(patience.toMillis())
            .build();
    int[] answering =
        exchanges
            ? new Round(new Prime(plan, 0), numbers).receivers(plan.outputs().get(0))
            : numbers;
    for (Member member : members) {
      lanes.add(
          new Lane(
              session.links.call(member, WorkerGrpc.getRunMethod(), request, session.signal),
              Arrays.binarySearch(answering, member.index()) >= 0));
    }
    this.master = new Master(plan);
  }

  /** Returns the decoded outputs, or nothing if surplus answers show that they are wrong. */
  Optional<Master> decode() {
    double all = plan.outputs().stream().mapToLong(one -> one.coding().shareRows()).sum();
    long done = 0;
    for (int index = 0; index < plan.points().size(); index++) {
      Prime prime = new Prime(plan, index);
      decoding = null;
      for (Sharing output : plan.outputs()) {
        int end = output.coding().shareRows();
        for (int row = 0, most = contract.chunkRows(output); row < end; row += most, chunk++) {
          int rows = Math.min(most, end - row);
          if (!decode(prime, output, row, rows)) {
            return Optional.empty();
          }
          done += rows;
          session.events.progress((double) done / all / plan.points().size());
        }
      }
    }
    return Optional.of(master);
  }

  private boolean decode(Prime prime, Sharing output, int firstRow, int rows) {
    List<Lane> ready = awaitChunk(prime.field(), rows, output.coding().shareColumns());
    int[] workers = ready.stream().mapToInt(lane -> lane.feed.worker().index()).toArray();
    if (decoding == null || !Arrays.equals(workers, decoded)) {
      decoding = master.decoding(prime, workers);
      decoded = workers;
    }
    Optional<Fault> fault =
        decoding.decode(
            output, firstRow, ready.stream().map(lane -> lane.block).toArray(Block[]::new));
    if (fault.isEmpty() || exchanges || fault.get().suspect().isEmpty()) {
      return fault.isEmpty();
    }
    Lane liar = ready.get(Arrays.binarySearch(workers, fault.get().suspect().getAsInt()));
    liars.add(liar.feed.worker());
    lanes.remove(liar);
    liar.feed.close();
    return decode(prime, output, firstRow, rows);
  }

  /** Without an exchange or a check, the first N answers do, whoever gives them. */
  private List<Lane> awaitChunk(Field field, int rows, int columns) {
    boolean fromAll = exchanges || contract.job().verifies();
    for (session.check(); ; session.await()) {
      for (Lane lane : List.copyOf(lanes)) {
        advance(lane, field, rows, columns);
      }
      List<Lane> ready = lanes.stream().filter(lane -> lane.taken > chunk).toList();
      if (fromAll && ready.size() == lanes.stream().filter(lane -> lane.answers).count()) {
        return ready;
      }
      if (!fromAll && ready.size() >= plan.answersNeeded()) {
        return ready.subList(0, plan.answersNeeded());
      }
    }
  }

  private void advance(Lane lane, Field field, int rows, int columns) {
    Member worker = lane.feed.worker();
    while (lane.taken <= chunk && lane.feed.peek() != null) {
      Reply reply = Objects.requireNonNull(lane.feed.poll());
      int peer = reply.getTrouble().getPeer();
      if (reply.hasTrouble() && peer >= 0 && peer < contract.workers().size()) {
        String reason = worker.name() + " lost it: " + reply.getTrouble().getReason();
        lose(lane, Failure.passing(contract.workers().get(peer), reason));
        return;
      }
      bytes += reply.getResidues().size();
      if (!lane.answers
          || (lane.taken++ == chunk
              && !wire.unpack(field, reply.getResidues(), lane.block.resize(rows, columns)))) {
        lose(lane, Failure.passing(worker, "it sent a malformed answer"));
        return;
      }
    }
    Failure failure = lane.feed.failure(patience);
    if (failure == null && lane.answers && lane.taken <= chunk && lane.feed.isDone()) {
      failure = Failure.passing(worker, "its answer ended early");
    }
    if (failure != null) {
      lose(lane, failure);
    }
  }

  private void lose(Lane lane, Failure failure) {
    setbacks.add(lane.feed.worker(), failure);
    lanes.remove(lane);
    lane.feed.close();
    if (exchanges || lanes.size() < contract.quorum()) {
      throw new BrokenException();
    }
  }

  /** The workers whose answers were shown to be wrong, and left out. */
  List<Member> liars() {
    return liars;
  }

  long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    lanes.forEach(lane -> lane.feed.close());
  }
}
