package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.StatusRequest;
import org.agecmpc.internal.net.wire.UploadHeader;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/** Calls to w1 that skip the checks which a party makes of itself. */
final class RawCalls implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  final Links links;
  final Signal signal = new Signal();
  private final Member worker;

  RawCalls(Identity caller) {
    this.links = new Links(caller);
    this.worker = caller.cluster().workers().get(0);
  }

  static JobRef ref(Contract contract) {
    return JobRef.newBuilder().setId(contract.id()).setText(contract.text()).build();
  }

  static UploadRequest header(Contract contract, int rows) {
    PartLayout.Builder part =
        PartLayout.newBuilder()
            .setId(Texts.freshId())
            .addRanges(Uploader.range(contract.plan().sharingsOf(0).get(0), 0, rows));
    UploadHeader.Builder header =
        UploadHeader.newBuilder().setJob(ref(contract)).setAttempt(Texts.freshId()).setPart(part);
    return UploadRequest.newBuilder().setHeader(header).build();
  }

  <T> WorkerCall<T> open(MethodDescriptor<T, Reply> method) {
    return links.open(worker, method, signal);
  }

  <T> WorkerCall<T> call(MethodDescriptor<T, Reply> method, T request) {
    return links.call(worker, method, request, signal);
  }

  /** Waits for the next reply or the end, and returns the worker's refusal, or "" without one. */
  String refusal(WorkerCall<?> call) {
    awaitNews(call);
    Failure failure = call.poll() == null ? call.failure(PATIENCE) : null;
    return failure == null ? "" : failure.reason();
  }

  <T> String refusal(MethodDescriptor<T, Reply> method, T request) {
    return refusal(call(method, request));
  }

  JobState state(JobRef job) {
    try (WorkerCall<JobRef> watch = call(WorkerGrpc.getWatchMethod(), job)) {
      awaitNews(watch);
      return Objects.requireNonNull(watch.poll()).getState();
    }
  }

  private void awaitNews(WorkerCall<?> call) {
    Instant limit = Instant.now().plus(PATIENCE);
    while (call.peek() == null && !call.hasEnded()) {
      assertThat(Instant.now()).as("the worker neither replies nor ends the call").isBefore(limit);
      signal.await();
    }
  }

  String statusRefusal() {
    return refusal(WorkerGrpc.getStatusMethod(), StatusRequest.getDefaultInstance());
  }

  @Override
  public void close() {
    links.close();
  }
}
