package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.protocol.Inbox;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Polynomial;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Round;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Step;
import org.agecmpc.internal.protocol.Worker;
import org.jspecify.annotations.Nullable;

/** One worker's part in one round, for one prime: the exchanges, and then the master's answers. */
final class RoundRun {
  private final Contract contract;
  private final Bench bench;
  private final Peers peers;
  private final ReplyStream master;
  private final int self;
  private final Prime prime;
  private final @Nullable Round round;
  private final Worker worker;
  private final Polynomial polynomial = new Polynomial();
  private final Block piece = new Block();
  private final Inbox left = new Inbox();
  private final Inbox right = new Inbox();
  private final BlockPacker wire = new BlockPacker();

  RoundRun(Bench bench, Peers peers, ReplyStream master, int self, Prime prime, int[] members)
      throws IOException {
    this.contract = bench.inputs.contract();
    this.bench = bench;
    this.peers = peers;
    this.master = master;
    this.self = self;
    this.prime = prime;
    this.round = members.length == 0 ? null : new Round(prime, members);
    this.worker = bench.prepare(prime, peers::check);
  }

  /** Whether a member of a round gets any pieces from the others. */
  static boolean receives(Plan plan, int[] members, int self) {
    Round round = new Round(new Prime(plan, 0), members);
    return plan.sharings().stream()
        .anyMatch(one -> one.isReshared() && Arrays.binarySearch(round.receivers(one), self) >= 0);
  }

  /** Forms the products that depend on earlier ones. */
  void multiply() throws IOException {
    for (Step step : prime.plan().steps()) {
      int all = step.isReshared() ? step.left().coding().shareRows() : 0;
      int most = Math.min(contract.chunkRows(step.left()), contract.chunkRows(step.right()));
      for (int row = 0; row < all; row += most) {
        gather(step.left(), row, Math.min(most, all - row), left);
        gather(step.right(), row, Math.min(most, all - row), right);
        worker.multiply(step, row, left, right);
      }
    }
  }

  void answer() throws IOException {
    for (Sharing output : prime.plan().outputs()) {
      int all = output.coding().shareRows();
      for (int row = 0, most = contract.chunkRows(output); row < all; row += most) {
        if (gather(output, row, Math.min(most, all - row), left)) {
          while (!master.isReady()) {
            peers.await();
          }
          Block answer = worker.release(output, row, left);
          master.send(Reply.newBuilder().setResidues(wire.pack(answer)).build());
        }
      }
    }
  }

  /**
   * Sends this worker's pieces of some rows, and returns whether it has received a share of them.
   */
  private boolean gather(Sharing sharing, int firstRow, int rows, Inbox inbox) throws IOException {
    peers.check();
    int[] receivers = round == null ? new int[] {self} : round.receivers(sharing);
    if (sharing.isReshared()) {
      worker.reshare(sharing, Objects.requireNonNull(round), firstRow, rows, polynomial);
      for (int receiver : receivers) {
        if (receiver != self) {
          peers.send(receiver, polynomial.evaluate(receiver, piece));
        }
      }
    }
    if (Arrays.binarySearch(receivers, self) < 0) {
      return false;
    }
    bench.open(inbox, prime, sharing, round, firstRow, rows);
    if (sharing.isReshared()) {
      for (int sender : Objects.requireNonNull(round).members()) {
        if (sender == self) {
          polynomial.evaluate(self, piece);
        } else {
          peers.receive(sender, prime.field(), piece.resize(rows, sharing.coding().shareColumns()));
        }
        inbox.addFromWorker(sender, piece);
      }
    }
    return true;
  }
}
