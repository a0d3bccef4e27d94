package org.agecmpc.internal.net.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.agecmpc.internal.coded.protocol.PiecePacker;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Source;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.KeyDealer;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Streams one part to the workers, under seeds that are new for it, in the order that they store
 * it.
 */
final class PartSender {
  private final Session session;
  private final Plan plan;
  private final int input;
  private final List<ShareRange> ranges;
  private final Fanout<UploadRequest> calls;

  /** One for each worker, so that no mistake about their reuse can hand it another's point. */
  private final byte[][] buffers;

  PartSender(Session session, int input, List<ShareRange> ranges, Fanout<UploadRequest> calls) {
    this.session = session;
    this.plan = session.contract.plan();
    this.input = input;
    this.ranges = ranges;
    this.calls = calls;
    this.buffers = new byte[session.contract.workers().size()][0];
  }

  /**
   * Sends the seeds, the residues and any join keys.
   *
   * @param shared what the protocol has this source share of its table
   * @param checksumSeed that of the whole upload
   */
  void send(Secret shared, Secret table, Supplier<byte[]> checksumSeed) {
    Source source = new Source(plan, input, shared, Entropy.SECURE, checksumSeed);
    toEach(worker -> ByteString.copyFrom(source.seedOf(worker)));
    sendResidues(source);
    for (int key = 0; key < session.contract.protocol().keys(); key++) {
      sendKeys(new KeyDealer(plan, input, table, source, Entropy.SECURE), key);
    }
  }

  private void sendResidues(Source source) {
    PiecePacker packer = new PiecePacker(source);
    double all = 0;
    for (ShareRange range : ranges) {
      all +=
          (double) range.getRows() * sharing(range).coding().shareColumns() * plan.points().size();
    }
    // Each message costs a client about as much as 300 kB in it, so they are as long as may be.
    int cellsAtOnce =
        CallRules.longMessageBytes(session.contract.cluster()) / Block.BYTES_PER_RESIDUE;
    double sent = 0;
    for (int index = 0; index < plan.points().size(); index++) {
      Prime prime = plan.prime(index);
      for (ShareRange range : ranges) {
        Sharing sharing = sharing(range);
        int end = range.getFirstRow() + range.getRows();
        int wanted = Math.max(plan.chunkRows(sharing), sharing.coding().rowsFor(cellsAtOnce));
        int most = plan.format(sharing).messageRows(wanted);
        for (int row = range.getFirstRow(), rows; row < end; row += rows) {
          rows = Math.min(most, end - row);
          sendRows(packer, prime, sharing, row, rows);
          sent += (double) rows * sharing.coding().shareColumns();
          session.events.progress("submitting", sent / all);
        }
      }
    }
  }

  private void sendRows(PiecePacker packer, Prime prime, Sharing sharing, int firstRow, int rows) {
    List<WorkerCall<UploadRequest>> receivers =
        new ArrayList<>(calls.awaitAll(WorkerCall::isReady));
    receivers.removeIf(call -> plan.seeds().covers(sharing, input, call.worker().index()));
    int length = (int) plan.format(sharing).size(rows).bytes(prime.field());
    int[] workers = new int[receivers.size()];
    byte[][] pieces = new byte[workers.length][];
    for (int k = 0; k < workers.length; k++) {
      workers[k] = receivers.get(k).worker().index();
      if (buffers[workers[k]].length < length) {
        buffers[workers[k]] = new byte[length];
      }
      pieces[k] = buffers[workers[k]];
    }
    packer.pack(prime, sharing, firstRow, rows, workers, pieces);
    for (int k = 0; k < workers.length; k++) {
      send(receivers.get(k), UnsafeByteOperations.unsafeWrap(pieces[k], 0, length));
    }
  }

  private Sharing sharing(ShareRange range) {
    return plan.sharings().get(range.getSharing());
  }

  private void sendKeys(KeyDealer keys, int key) {
    for (ShareRange range : ranges) {
      int end = range.getFirstRow() + range.getRows();
      for (int row = range.getFirstRow(); row < end; row += KeyDealer.CHUNK_ROWS) {
        keys.load(key, row, Math.min(KeyDealer.CHUNK_ROWS, end - row));
        toEach(
            worker ->
                KeyDealer.isSeeded(plan, input, worker)
                    ? ByteString.EMPTY
                    : UnsafeByteOperations.unsafeWrap(keys.share(worker)));
        session.events.progress("submitting keys", (double) row / end);
      }
    }
  }

  private void toEach(IntFunction<ByteString> content) {
    for (WorkerCall<UploadRequest> call : calls.awaitAll(WorkerCall::isReady)) {
      send(call, content.apply(call.worker().index()));
    }
  }

  private static void send(WorkerCall<UploadRequest> call, ByteString bytes) {
    if (!bytes.isEmpty()) {
      call.send(UploadRequest.newBuilder().setResidues(bytes).build());
    }
  }
}
