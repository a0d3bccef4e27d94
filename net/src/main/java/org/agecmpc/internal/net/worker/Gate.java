package org.agecmpc.internal.net.worker;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLSession;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.transport.Tls;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/** Lets a call start only for a pinned, valid certificate. No message is read before that. */
final class Gate implements ServerInterceptor {
  static final String REVOKED =
      "your certificate is no longer in its cluster file; use your new key, or ask its operator";

  private static final Context.Key<Member> CALLER = Context.key("caller");

  private final CurrentIdentity identity;
  private final AtomicLong refusals;

  Gate(CurrentIdentity identity, AtomicLong refusals) {
    this.identity = identity;
    this.refusals = refusals;
  }

  /** The party that made the current call. */
  static Member caller() {
    return Objects.requireNonNull(CALLER.get());
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    SSLSession session = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    // So a change that concerns the caller holds for every call that starts after it.
    Membership known = identity.get().cluster();
    Tls.peer(known, session)
        .filter(one -> CallRules.agree(known, headers))
        .ifPresentOrElse(identity::refreshFor, identity::refresh);
    Membership cluster = identity.get().cluster();
    Member caller = Tls.peer(cluster, session).orElse(null);
    if (caller == null) {
      return refuse(
          call,
          "your certificate is unknown to it; have its operator add yours to its cluster file");
    }
    Optional<String> invalidity = caller.invalidity();
    if (invalidity.isPresent()) {
      return refuse(call, invalidity.get());
    }
    if (WorkerGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())
        && !CallRules.agree(cluster, headers)) {
      return refuse(
          call,
          "its cluster file differs from yours in "
              + (headers.containsKey(CallRules.WORKERS)
                  ? "the workers, or their certificates,"
                  : "the parties, their certificates, or the workers'")
              + " order or operators; give every party the same one");
    }
    Context context = Context.current().withValue(CALLER, caller);
    return new Escort<>(
        Contexts.interceptCall(context, call, headers, next), call, cluster, caller);
  }

  /** Passes on nothing that a party sends once it is removed. {@link Calls} ends the replies. */
  private final class Escort<Q> extends SimpleForwardingServerCallListener<Q> {
    private final ServerCall<Q, ?> call;
    private final Member caller;
    private Membership checked;
    private boolean revoked;
    private boolean halfClosed;

    Escort(
        ServerCall.Listener<Q> handler, ServerCall<Q, ?> call, Membership cluster, Member caller) {
      super(handler);
      this.call = call;
      this.checked = cluster;
      this.caller = caller;
    }

    private boolean isRevoked() {
      Membership cluster = identity.get().cluster();
      if (!cluster.equals(checked)) {
        checked = cluster;
        revoked |= !cluster.stillHas(caller);
      }
      return revoked;
    }

    @Override
    public void onMessage(Q message) {
      if (!isRevoked()) {
        super.onMessage(message);
      }
    }

    @Override
    public void onHalfClose() {
      if (!isRevoked()) {
        halfClosed = true;
        super.onHalfClose();
      } else if (call.getMethodDescriptor().getType().clientSendsOneMessage()) {
        // Its handler has not begun, so nothing else would answer.
        refuse(call, REVOKED);
      }
    }

    /** A handler whose call is ended from outside must still release what it holds. */
    @Override
    public void onComplete() {
      if (halfClosed) {
        super.onComplete();
      } else {
        super.onCancel();
      }
    }
  }

  private <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, String reason) {
    refusals.incrementAndGet();
    call.close(Status.UNAUTHENTICATED.withDescription(reason), new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
