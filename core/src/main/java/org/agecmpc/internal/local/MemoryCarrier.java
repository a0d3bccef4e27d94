package org.agecmpc.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Daemons;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;

/** Runs one round in this process, with a thread for each worker and the master on the caller's. */
public final class MemoryCarrier {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(task -> Daemons.create("cmpc-party", task));

  private sealed interface Message {}

  private record Residues(String stage, Context.Piece piece, boolean offered) implements Message {}

  @SuppressWarnings("ArrayRecordComponent") // Handed over, and never compared.
  private record Bytes(String stage, byte[] bytes) implements Message {}

  private final int[] members;
  private final Function<PartyId, Entropy> entropy;
  private final Tap tap;
  private final Switchboard<Message> board;

  /** Copies of answers that the master has read, whose memory serves again. */
  private final Queue<Block> spent = new ConcurrentLinkedQueue<>();

  /**
   * Prepares a round.
   *
   * @param members the workers' numbers, ascending
   */
  public MemoryCarrier(int[] members, Function<PartyId, Entropy> entropy, Tap tap) {
    this.members = members.clone();
    this.entropy = entropy;
    this.tap = tap;
    this.board = new Switchboard<>(members.length + 1);
  }

  /**
   * Runs the round, once. Returns what the master found, or throws the first failure of any party.
   */
  public <R> R run(Consumer<Context> worker, Function<Context, R> master) {
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int member : members) {
      running.add(CompletableFuture.runAsync(() -> play(PartyId.worker(member), worker), THREADS));
    }
    List<R> found = new ArrayList<>();
    play(PartyId.MASTER, context -> found.add(master.apply(context)));
    running.forEach(CompletableFuture::join);
    Throwable failure = board.failure();
    if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    }
    return found.get(0);
  }

  private void play(PartyId party, Consumer<Context> role) {
    Throwable failure = null;
    try {
      role.accept(new Seat(party));
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    board.leave(failure);
  }

  private int seatOf(PartyId party) {
    return party.role() == PartyId.Role.MASTER
        ? members.length
        : Objects.checkIndex(Arrays.binarySearch(members, party.index()), members.length);
  }

  /** One party's context. */
  private final class Seat implements Context {
    private final PartyId self;
    private final int seat;
    private final Entropy own;
    private String stage = "computing";

    Seat(PartyId self) {
      this.self = self;
      this.seat = seatOf(self);
      this.own = entropy.apply(self);
    }

    @Override
    public PartyId self() {
      return self;
    }

    @Override
    public int[] members() {
      return members.clone();
    }

    @Override
    public Entropy entropy() {
      return own;
    }

    @Override
    public void send(PartyId to, Block residues) {
      Block spare = to.equals(PartyId.MASTER) ? spent.poll() : null;
      Block copy = (spare == null ? new Block() : spare).copyOf(residues);
      board.put(seat, other(to), new Residues(stage, scratch -> copy, false), false);
    }

    @Override
    public void send(PartyId to, byte[] bytes, int length) {
      board.put(seat, other(to), new Bytes(stage, Arrays.copyOf(bytes, length)), false);
    }

    @Override
    public void offer(PartyId to, Piece piece) {
      board.put(seat, other(to), new Residues(stage, piece, true), true);
    }

    @Override
    public void flush() {
      board.awaitRendered(seat);
    }

    @Override
    public void receive(PartyId from, Field field, Block into) {
      int rows = into.rows();
      int columns = into.columns();
      Residues message;
      do {
        if (!(board.take(other(from), seat) instanceof Residues next)) {
          throw malformed(from);
        }
        message = next;
        Block rendered = message.piece.render(into);
        into.copyOf(rendered);
        if (message.offered) {
          board.rendered(seatOf(from));
        } else if (self.equals(PartyId.MASTER)) {
          spent.add(rendered);
        }
        if (into.size() != rows * columns
            || into.size() > MAX_MESSAGE_BYTES / Block.BYTES_PER_RESIDUE) {
          throw malformed(from);
        }
        into.resize(rows, columns);
      } while (!tap.residues(new Tap.Envelope(from, self, message.stage), field, into));
    }

    @Override
    public void receive(PartyId from, byte[] into, int length) {
      Bytes message;
      do {
        if (!(board.take(other(from), seat) instanceof Bytes next)
            || next.bytes.length != length
            || length > MAX_MESSAGE_BYTES) {
          throw malformed(from);
        }
        message = next;
      } while (!tap.bytes(new Tap.Envelope(from, self, message.stage), message.bytes));
      System.arraycopy(message.bytes, 0, into, 0, length);
    }

    private int other(PartyId party) {
      if (party.equals(self)) {
        throw new IllegalArgumentException("a party sends nothing to itself");
      }
      return seatOf(party);
    }

    private IllegalStateException malformed(PartyId from) {
      return new IllegalStateException(
          from + " sent " + self + " a message of the wrong kind or size while " + stage);
    }

    @Override
    public void check() {
      board.check();
    }

    @Override
    public void begin(String newStage) {
      stage = newStage;
    }

    @Override
    public void progress(double fraction) {
      board.check();
      tap.progress(self, stage, fraction);
    }
  }
}
