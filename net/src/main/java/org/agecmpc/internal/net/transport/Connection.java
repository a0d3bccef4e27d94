package org.agecmpc.internal.net.transport;

import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.ChannelOption;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.field.Daemons;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;

/**
 * One connection to a worker. Thread-safe.
 *
 * <p>Silence means that the worker is frozen, and its calls may yet finish, or that something on
 * the way has forgotten the connection, and they never will. A second connection tells which: this
 * one is given up only if the worker answers there and stays silent here.
 */
final class Connection implements Line {
  final ManagedChannel channel;
  private final Member worker;
  private final Routes routes;
  private final UnaryOperator<Connection> successor;
  private volatile long heard = System.nanoTime();
  private volatile boolean abandoned;
  private long nextLook = heard;
  private long reachedElsewhere = heard;

  /**
   * Prepares a connection, which is dialled on first use.
   *
   * @param builder one that has its TLS and its threads
   * @param successor gives the connection that takes new calls in place of its argument
   */
  @SuppressWarnings("deprecation") // The other way to set a resolver is global to the JVM.
  Connection(
      Membership cluster,
      Member worker,
      NettyChannelBuilder builder,
      UnaryOperator<Connection> successor) {
    this.worker = worker;
    this.successor = successor;
    this.routes = new Routes(Objects.requireNonNull(worker.address()));
    long patience = cluster.patience().toSeconds();
    this.channel =
        builder
            .nameResolverFactory(routes)
            // An address that drops packets must leave time for the name's next one.
            .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) Math.max(3, patience) * 1000)
            .directExecutor()
            .offloadExecutor(task -> Daemons.start("cmpc-look-up", task))
            .disableRetry()
            .flowControlWindow(CallRules.window(cluster))
            .maxInboundMessageSize(CallRules.MAX_MESSAGE_BYTES)
            .keepAliveTime(30, TimeUnit.SECONDS)
            .keepAliveTimeout(30 + patience, TimeUnit.SECONDS)
            .build();
  }

  @Override
  public Member worker() {
    return worker;
  }

  @Override
  public void noteHeard() {
    heard = System.nanoTime();
  }

  long lastHeard() {
    return heard;
  }

  boolean isProxied() {
    return routes.proxy() != null;
  }

  @Override
  public synchronized void doubt(Duration patience) {
    long now = System.nanoTime();
    if (now - heard < patience.toNanos() || now - nextLook < 0) {
      return;
    }
    nextLook = now + GRACE_NANOS;
    if (successor.apply(this).channel.getState(true) != ConnectivityState.READY) {
      return;
    }
    if (reachedElsewhere - heard > 0) {
      abandoned = true;
      channel.shutdownNow();
    }
    reachedElsewhere = now;
  }

  boolean hasFailed() {
    return channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE;
  }

  @Override
  public Failure explain(Status status) {
    return abandoned && status.getCode() == Status.Code.UNAVAILABLE
        ? Failure.dialledAgain(worker)
        : Failure.of(worker, status, routes.proxy());
  }
}
