package org.agecmpc.internal.net.transport;

import io.grpc.CallOptions;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import java.net.SocketAddress;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.direct.DirectCall;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.jspecify.annotations.Nullable;

/** One party's connections to the workers, opened on demand. Thread-safe. */
public final class Links implements AutoCloseable {
  private static final long CLOSING_MILLIS = 200;

  private final Map<Integer, Connection> current = new HashMap<>();

  /** Replaced connections whose calls may yet finish. */
  private final List<Connection> retired = new ArrayList<>();

  private final Set<Member> unanswered = ConcurrentHashMap.newKeySet();
  private volatile Identity identity;
  private @Nullable EventLoops loops;
  private boolean closed;

  public Links(Identity identity) {
    this.identity = identity;
  }

  /** Takes a changed cluster file, and cuts every connection that rests on a replaced key. */
  public synchronized void follow(Identity next) {
    boolean ownKey = !next.self().certificate().equals(identity.self().certificate());
    identity = next;
    Predicate<Connection> outdated =
        one -> ownKey || !next.cluster().workers().contains(one.worker());
    current.values().stream().filter(outdated).forEach(retired::add);
    current.values().removeIf(outdated);
    retired.stream().filter(outdated).forEach(one -> one.channel.shutdownNow());
  }

  /** Starts a call that has one request. */
  public <T> WorkerCall<T> call(
      Member worker, MethodDescriptor<T, Reply> method, T request, Signal signal) {
    WorkerCall<T> feed = open(worker, method, signal);
    feed.send(request);
    feed.finishSending();
    return feed;
  }

  /** Starts a call whose requests follow. */
  public <T> WorkerCall<T> open(Member worker, MethodDescriptor<T, Reply> method, Signal signal) {
    CallOptions options =
        CallOptions.DEFAULT
            .withCompression("gzip")
            .withOnReadyThreshold(CallRules.window(identity.cluster()) / 4);
    Connection connection = connection(worker, null);
    return WorkerCall.start(
        connection, connection.channel.newCall(method, options), headers(), signal);
  }

  /**
   * Starts an upload on a connection of its own, to the address where the worker answers another
   * call. It goes over gRPC instead through a proxy, or once such a connection has gone unanswered.
   *
   * @param knowsWorkersDigest whether the worker has said so
   */
  public WorkerCall<UploadRequest> openDirect(
      WorkerCall<?> beside, boolean knowsWorkersDigest, Signal signal) {
    Member worker = beside.worker();
    SocketAddress address = beside.directAddress();
    if (address == null || unanswered.contains(worker)) {
      return open(worker, WorkerGrpc.getUploadMethod(), signal);
    }
    DirectCall call =
        new DirectCall(
            address,
            () -> Tls.directClient(identity, presented -> checkPin(worker, presented)),
            CallRules.direct(identity.cluster()));
    Line line = new DirectLine(worker, call, () -> lastHeard(worker), () -> unanswered.add(worker));
    Membership cluster = identity.cluster();
    Metadata header = new Metadata();
    header.put(CallRules.CLUSTER, knowsWorkersDigest ? cluster.workersDigest() : cluster.digest());
    return WorkerCall.start(line, call, header, signal);
  }

  private Metadata headers() {
    Metadata headers = new Metadata();
    headers.put(CallRules.CLUSTER, identity.cluster().digest());
    headers.put(CallRules.WORKERS, identity.cluster().workersDigest());
    return headers;
  }

  private synchronized long lastHeard(Member worker) {
    Connection now = current.get(worker.index());
    long latest = now == null ? System.nanoTime() : now.lastHeard();
    for (Connection old : retired) {
      if (old.worker().equals(worker) && old.lastHeard() - latest > 0) {
        latest = old.lastHeard();
      }
    }
    return latest;
  }

  /** A failed connection is replaced, which skips its back-off and looks the host up again. */
  private synchronized Connection connection(Member wanted, @Nullable Connection silent) {
    // The caller may know the worker from an earlier cluster file.
    Member worker = identity.cluster().workers().get(wanted.index());
    if (closed) {
      throw new IncompleteException(identity.self().name() + " is stopping");
    }
    Connection known = current.get(worker.index());
    if (known != null) {
      if (!known.equals(silent) && !known.hasFailed()) {
        return known;
      }
      known.channel.shutdown();
      retired.removeIf(old -> old.channel.isTerminated());
      retired.add(known);
    }
    if (loops == null) {
      loops = new EventLoops(identity.cluster().workers().size());
    }
    Connection fresh =
        new Connection(
            identity.cluster(),
            worker,
            loops.builder(Tls.client(identity, presented -> checkPin(worker, presented))),
            doubted -> connection(worker, doubted));
    current.put(worker.index(), fresh);
    return fresh;
  }

  private void checkPin(Member worker, X509Certificate presented) throws CertificateException {
    Membership cluster = identity.cluster();
    if (!presented.equals(worker.certificate())) {
      throw new CertificateException(
          cluster
              .holderOf(presented)
              .map(
                  other ->
                      other.name() + " answers at this address; correct it in " + cluster.file())
              .orElse(
                  "its certificate is not the one that "
                      + cluster.file()
                      + " pins; check the address, or get the certificate again from its owner"));
    }
    Optional<String> invalidity = worker.invalidity();
    if (invalidity.isPresent()) {
      throw new CertificateException(invalidity.get());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    retired.addAll(current.values());
    retired.forEach(connection -> connection.channel.shutdownNow());
    long due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(CLOSING_MILLIS);
    boolean interrupted = Thread.interrupted();
    try {
      for (Connection connection : retired) {
        connection.channel.awaitTermination(due - System.nanoTime(), TimeUnit.NANOSECONDS);
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (loops != null) {
      loops.stop(CLOSING_MILLIS);
    }
    // Native code holds the pin, and so this object, until the pin's TLS context is collected.
    // Through the connections, that context would keep itself alive for good.
    current.clear();
    retired.clear();
    loops = null;
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
