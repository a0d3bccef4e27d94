package org.agecmpc.internal.net.worker;

import com.google.common.net.InetAddresses;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.field.Daemons;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.config.PartyFiles;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.transport.Tls;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.jspecify.annotations.Nullable;

/** A running worker: its port, its data directory and its threads. */
public final class WorkerNode implements AutoCloseable {
  private static final int MAX_CALLS_PER_CONNECTION = 1024;
  private static final int HEARTBEAT_MILLIS = 250;
  private static final int REFRESH_MILLIS = 500;
  private static final int CATCH_UP_MILLIS = 500;
  private static final int STOP_SECONDS = 3;

  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> Daemons.create("cmpc-worker", task));

  /** One for each task, so that those which wait for a disk cannot hold up the heartbeats. */
  private final ScheduledExecutorService timers =
      Executors.newScheduledThreadPool(4, task -> Daemons.create("cmpc-worker", task));

  private final HealthStatusManager health = new HealthStatusManager();
  private final CurrentIdentity current;
  private final WorkerSettings settings;
  final WorkerService service;
  private final Address address;
  private final InetSocketAddress socket;
  private final Server server;
  private @Nullable FileChannel lock;
  private @Nullable MetricsServer metrics;

  /** Returns once the worker has checked its spool and listens. Its cluster never changes. */
  public static WorkerNode start(Identity identity, WorkerSettings settings) {
    return start(CurrentIdentity.fixed(identity), settings, null);
  }

  /** The same for a worker that follows changes to the files that its identity came from. */
  public static WorkerNode start(Identity identity, PartyFiles files, WorkerSettings settings) {
    return start(CurrentIdentity.following(identity, files, settings.log()), settings, null);
  }

  /**
   * The same once it has its ledger and its lost shares back.
   *
   * @param limit how long to go on while too few of its peers answer
   */
  public static WorkerNode restore(
      Identity identity, PartyFiles files, WorkerSettings settings, Duration limit) {
    return start(CurrentIdentity.following(identity, files, settings.log()), settings, limit);
  }

  private static WorkerNode start(
      CurrentIdentity identity, WorkerSettings settings, @Nullable Duration restoring) {
    Identity.require(identity.get().self(), Role.WORKER, "serve");
    WorkerNode node = new WorkerNode(identity, settings);
    try {
      identity.refresh();
      node.openData();
      node.listen();
      node.schedule();
      node.recover(restoring);
      return node;
    } catch (RuntimeException e) {
      node.close();
      throw e;
    }
  }

  private WorkerNode(CurrentIdentity current, WorkerSettings settings) {
    this.current = current;
    Identity identity = current.get();
    this.settings = settings;
    this.service = new WorkerService(current, settings, threads);
    this.address = Objects.requireNonNullElse(settings.listen(), identity.self().address());
    this.socket = address.resolve();
    Gate gate = new Gate(current, service.calls.refusals);
    ServerCallHandler<UploadRequest, Reply> uploads =
        ServerCalls.asyncBidiStreamingCall(service::upload);
    this.server =
        NettyServerBuilder.forAddress(
                socket,
                Tls.server(
                    current,
                    (call, headers) -> gate.interceptCall(call, headers, uploads),
                    threads))
            .executor(threads)
            .addService(service)
            .addService(health.getHealthService())
            .intercept(gate)
            // TLS and idleness have limits of their own, and a direct upload never begins HTTP/2.
            .handshakeTimeout(Long.MAX_VALUE, TimeUnit.MILLISECONDS)
            .flowControlWindow(CallRules.window(identity.cluster()))
            .maxInboundMessageSize(CallRules.MAX_MESSAGE_BYTES)
            .maxConcurrentCallsPerConnection(MAX_CALLS_PER_CONNECTION)
            .maxConnectionIdle(2, TimeUnit.MINUTES)
            .keepAliveTime(30, TimeUnit.SECONDS)
            .keepAliveTimeout(30 + identity.cluster().patience().toSeconds(), TimeUnit.SECONDS)
            .permitKeepAliveTime(10, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .build();
  }

  private void openData() {
    Path data = settings.data();
    try {
      Files.createDirectories(data, OwnerOnly.attributes(data, "rwx------"));
      Path file = data.resolve("lock");
      lock =
          FileChannel.open(
              file,
              Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
              OwnerOnly.attributes(file, "rw-------"));
      if (lock.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
      service.store.restore();
      service.datasets.shelf.open();
    } catch (OverlappingFileLockException e) {
      throw new BadInputException(
          "another worker is using "
              + data
              + ", and perhaps the port of "
              + address
              + "; stop it, or choose another --data-dir",
          e);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use " + data + ": " + Texts.reason(e) + "; choose another --data-dir", e);
    }
  }

  private void listen() {
    Address scraped = settings.metrics();
    try {
      metrics = scraped == null ? null : new MetricsServer(scraped, service, threads);
    } catch (IOException e) {
      throw cannotListen(Objects.requireNonNull(scraped), e, "choose another --metrics-port");
    }
    try {
      server.start();
    } catch (IOException e) {
      throw cannotListen(address, e, "correct the address in the cluster file, or pass --listen");
    }
    warnIfHidden();
  }

  /** Debian maps a machine's own name to 127.0.1.1, and others do so to 127.0.0.1. */
  private void warnIfHidden() {
    if (socket.getAddress().isLoopbackAddress() && !address.isLoopback()) {
      settings
          .log()
          .accept(
              "warning: "
                  + address.host()
                  + " is "
                  + socket.getAddress().getHostAddress()
                  + " on this machine, so no other machine can connect; pass --listen 0.0.0.0:"
                  + address.port()
                  + ", or correct /etc/hosts");
    }
  }

  private static BadInputException cannotListen(Address where, IOException failure, String advice) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    String reason =
        String.valueOf(cause.getMessage()).contains("in use")
            ? "the port is already in use; stop what listens there, or "
            : "it is not an address that this process may use; ";
    return new BadInputException("cannot listen on " + where + ": " + reason + advice, failure);
  }

  // The tasks report their own failures, and end with the executor.
  @SuppressWarnings("FutureReturnValueIgnored")
  private void schedule() {
    timers.scheduleWithFixedDelay(
        () -> service.calls.attempt(service.calls::beat),
        0,
        HEARTBEAT_MILLIS,
        TimeUnit.MILLISECONDS);
    timers.scheduleWithFixedDelay(
        () -> service.calls.attempt(current::refresh), 0, REFRESH_MILLIS, TimeUnit.MILLISECONDS);
    long period = Math.max(1, Math.min(60, settings.expiry().toSeconds() / 4));
    timers.scheduleWithFixedDelay(
        () -> {
          service.calls.attempt(() -> service.store.expire(service.rounds.loans::isBusy));
          service.calls.attempt(service.datasets.shelf::expire);
        },
        0,
        period,
        TimeUnit.SECONDS);
  }

  /** It listens meanwhile, so that workers which start together can hear each other. */
  @SuppressWarnings("FutureReturnValueIgnored") // As above.
  private void recover(@Nullable Duration restoring) {
    try {
      if (restoring == null) {
        service.datasets.recovery.start();
      } else {
        service.datasets.recovery.restore(restoring);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          "cannot use "
              + settings.data()
              + ": "
              + e.getMessage()
              + "; make room, or choose another --data-dir",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IncompleteException("interrupted while restoring", e);
    }
    timers.scheduleWithFixedDelay(
        () -> service.calls.attempt(service.datasets.catchUp::tick),
        CATCH_UP_MILLIS,
        CATCH_UP_MILLIS,
        TimeUnit.MILLISECONDS);
  }

  /** The address that the worker is bound to, in numbers. */
  public Address address() {
    String host = InetAddresses.toUriString(socket.getAddress());
    return new Address(host, socket.getPort());
  }

  /** Waits until the worker is closed. */
  public void awaitClose() throws InterruptedException {
    server.awaitTermination();
  }

  /** Ends all calls with a reason, and keeps every committed share for the next start. */
  @Override
  public synchronized void close() {
    health.enterTerminalState();
    IncompleteException stopping = new IncompleteException("it is stopping; start it again");
    // The shutdown cuts direct uploads off at once, and until then more calls may begin.
    service.calls.failAll(stopping);
    server.shutdown();
    service.calls.failAll(stopping);
    try {
      server.awaitTermination(1, TimeUnit.SECONDS);
      server.shutdownNow().awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
      service.rounds.close();
      if (metrics != null) {
        metrics.close();
        metrics = null;
      }
      timers.shutdownNow();
      threads.shutdownNow();
      threads.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
      if (lock != null) {
        lock.close();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
