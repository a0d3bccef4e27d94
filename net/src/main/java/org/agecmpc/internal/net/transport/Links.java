package org.agecmpc.internal.net.transport;

import io.grpc.CallOptions;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettySslContextChannelCredentials;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.wire.Reply;

/** One party's connections to the workers, opened on demand. Thread-safe. */
public final class Links implements AutoCloseable {
  private final Identity identity;
  private final Map<Integer, ManagedChannel> channels = new HashMap<>();
  private boolean closed;

  public Links(Identity identity) {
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
    return WorkerCall.start(worker, channel(worker).newCall(method, options), headers, signal);
  }

  /** A failed channel is replaced, which skips its back-off and looks the host up again. */
  private synchronized ManagedChannel channel(Member worker) {
    if (closed) {
      throw new IncompleteException(identity.self().name() + " is stopping");
    }
    ManagedChannel channel = channels.get(worker.index());
    if (channel != null && channel.getState(false) != ConnectivityState.TRANSIENT_FAILURE) {
      return channel;
    }
    if (channel != null) {
      channel.shutdown();
    }
    channel =
        NettyChannelBuilder.forAddress(
                Objects.requireNonNull(worker.address()).resolve(),
                NettySslContextChannelCredentials.create(
                    Tls.client(identity, presented -> checkPin(worker, presented))))
            .overrideAuthority("worker")
            .directExecutor()
            .disableRetry()
            .flowControlWindow(CallRules.window(identity.cluster()))
            .maxInboundMessageSize(CallRules.MAX_MESSAGE_BYTES)
            .keepAliveTime(30, TimeUnit.SECONDS)
            .keepAliveTimeout(30 + identity.cluster().patience().toSeconds(), TimeUnit.SECONDS)
            .build();
    channels.put(worker.index(), channel);
    return channel;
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
    channels.values().forEach(ManagedChannel::shutdownNow);
  }
}
