package org.agecmpc.internal.net.transport;

import io.grpc.CallOptions;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.wire.Reply;
import org.jspecify.annotations.Nullable;

/** One party's connections to the workers, opened on demand. Thread-safe. */
public final class Links implements AutoCloseable {
  private final Identity identity;
  private final Map<Integer, Connection> current = new HashMap<>();

  /** Replaced connections whose calls may yet finish. */
  private final List<Connection> retired = new ArrayList<>();

  private boolean closed;

  public Links(Identity identity) {
    Preload.await();
    this.identity = identity;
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
    Metadata headers = new Metadata();
    headers.put(CallRules.CLUSTER, identity.cluster().digest());
    CallOptions options =
        CallOptions.DEFAULT.withOnReadyThreshold(CallRules.window(identity.cluster()) / 4);
    Connection connection = connection(worker, null);
    return WorkerCall.start(
        connection, connection.channel.newCall(method, options), headers, signal);
  }

  /** A failed connection is replaced, which skips its back-off and looks the host up again. */
  private synchronized Connection connection(Member worker, @Nullable Connection silent) {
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
    Connection fresh =
        new Connection(
            identity.cluster(),
            worker,
            Tls.client(identity, presented -> checkPin(worker, presented)),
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
  }
}
