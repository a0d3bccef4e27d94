package org.agecmpc.internal.net.worker;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.transport.Tls;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/** Lets a call start only for a pinned, valid certificate. No message is read before that. */
final class Gate implements ServerInterceptor {
  private static final Context.Key<Member> CALLER = Context.key("caller");

  private final Membership cluster;
  private final AtomicLong refusals;

  Gate(Membership cluster, AtomicLong refusals) {
    this.cluster = cluster;
    this.refusals = refusals;
  }

  /** The party that made the current call. */
  static Member caller() {
    return Objects.requireNonNull(CALLER.get());
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    Member caller =
        Tls.peer(cluster, call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION)).orElse(null);
    if (caller == null) {
      return refuse(
          call,
          "your certificate is unknown to it; have its operator add yours to its cluster file, and"
              + " restart it");
    }
    Optional<String> invalidity = caller.invalidity();
    if (invalidity.isPresent()) {
      return refuse(call, invalidity.get());
    }
    if (WorkerGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())
        && !cluster.digest().equals(headers.get(CallRules.CLUSTER))) {
      return refuse(
          call,
          "its cluster file differs from yours in the parties, their certificates, or the workers'"
              + " order or operators; give every party the same one");
    }
    return Contexts.interceptCall(Context.current().withValue(CALLER, caller), call, headers, next);
  }

  private <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, String reason) {
    refusals.incrementAndGet();
    call.close(Status.UNAUTHENTICATED.withDescription(reason), new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
