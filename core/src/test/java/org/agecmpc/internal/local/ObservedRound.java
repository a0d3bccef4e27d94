package org.agecmpc.internal.local;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.SeededEntropy;
import org.agecmpc.internal.table.plain.Secret;

/**
 * One round on whole shares in memory, with each worker's transcript and the way of each message.
 */
public final class ObservedRound {
  private final WholeShareProtocol protocol;
  private final List<? extends Secret> tables;
  private final Map<Integer, Transcript> transcripts = new ConcurrentHashMap<>();
  private final Trips trips = new Trips();
  private Protocol leader;
  private Leakage allowed;
  private long room;

  private ObservedRound(Protocol protocol, List<? extends Secret> tables) {
    this.protocol = (WholeShareProtocol) protocol;
    this.tables = tables;
    this.leader = protocol;
    this.allowed = protocol.leakage();
  }

  public static ObservedRound of(Protocol protocol, List<? extends Secret> tables) {
    return new ObservedRound(protocol, tables);
  }

  /** With a master that follows another job. */
  public ObservedRound ledBy(Protocol other) {
    leader = other;
    return this;
  }

  /** With workers that may open this, whatever the plan lists. */
  public ObservedRound allowing(Leakage leakage) {
    allowed = leakage;
    return this;
  }

  /** With so much heap for each worker. */
  public ObservedRound withRoom(long bytes) {
    room = bytes;
    return this;
  }

  public Outcome run(Tap tap) {
    int[] members = IntStream.range(0, protocol.plan().code().table().workers()).toArray();
    Function<PartyId, Entropy> entropy = SeededEntropy.of(1);
    try (MemorySpool spool = new MemorySpool(protocol, tables, members, entropy)) {
      return new MemoryCarrier(members, entropy, tap)
          .run(
              context -> {
                int worker = context.self().index();
                transcripts.put(worker, new Transcript(allowed));
                protocol.work(
                    trips.watch(context), new Held(spool, worker, room), transcripts.get(worker));
              },
              context -> leader.lead(trips.watch(context), true))
          .open();
    }
  }

  /** What each worker has opened. */
  public List<Leakage> opened() {
    return transcripts.values().stream().map(Transcript::opened).toList();
  }

  public Trips trips() {
    return trips;
  }

  private record Held(MemorySpool spool, int worker, long room) implements Uploads {
    @Override
    public void read(int input, Prime prime, Sharing sharing, int firstRow, Block into) {
      spool.read(worker, input, prime, sharing, firstRow, into);
    }

    @Override
    public void readKeys(int input, int firstRow, int rows, byte[] into) {
      spool.readKeys(worker, input, 0, firstRow, rows, into);
    }

    @Override
    public int chunkRows(Step step) {
      throw new UnsupportedOperationException("no coded product reads an upload on whole shares");
    }

    @Override
    public void compute(Consumer<Workspace> chunk) {
      chunk.accept(new Workspace());
    }
  }
}
