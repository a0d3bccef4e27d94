package org.agecmpc.internal.net.worker;

import io.grpc.stub.StreamObserver;
import java.io.IOException;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.spool.PartWriter;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.worker.JobStore.Arrival;
import org.jspecify.annotations.Nullable;

/** Spools one part. The next message is asked for only once the last is written. */
final class UploadReceiver implements StreamObserver<UploadRequest> {
  private final JobStore store;
  private final Calls calls;
  private final Member caller;
  private final ReplyStream outlet;
  private @Nullable Arrival arrival;
  private @Nullable PartWriter writer;

  UploadReceiver(JobStore store, Calls calls, Member caller, ReplyStream outlet) {
    this.store = store;
    this.calls = calls;
    this.caller = caller;
    this.outlet = outlet;
  }

  @Override
  public void onNext(UploadRequest request) {
    step(
        () -> {
          if (writer != null && request.hasResidues()) {
            writer.write(request.getResidues());
            calls.receivedBytes.addAndGet(request.getResidues().size());
          } else if (arrival == null && request.hasHeader()) {
            arrival = store.begin(caller, request.getHeader());
            writer = arrival.job().directory.write(arrival.part());
            outlet.send(Reply.newBuilder().setAccepted(true).build());
          } else {
            throw malformed();
          }
        });
  }

  @Override
  public void onCompleted() {
    step(
        () -> {
          if (writer == null) {
            throw malformed();
          }
          writer.finish();
          end(true);
          outlet.complete();
        });
  }

  @Override
  public void onError(Throwable cancelled) {
    calls.guard(outlet, () -> end(false));
  }

  private static BadInputException malformed() {
    return new BadInputException("an upload is one header and then residues");
  }

  private void step(Calls.Task task) {
    if (!outlet.hasEnded()) {
      calls.guard(outlet, task);
    }
    if (outlet.hasEnded()) {
      calls.guard(outlet, () -> end(false));
    }
  }

  private void end(boolean complete) throws IOException {
    Arrival ended = arrival;
    PartWriter open = writer;
    arrival = null;
    writer = null;
    try {
      if (open != null) {
        open.close();
      }
    } finally {
      if (ended != null) {
        store.end(ended, complete);
      }
    }
  }
}
