package org.agecmpc.internal.net.transport;

import io.grpc.EquivalentAddressGroup;
import io.grpc.HttpConnectProxiedSocketAddress;
import io.grpc.NameResolver;
import io.grpc.Status;
import io.grpc.StatusOr;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.PasswordAuthentication;
import java.net.SocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.transport.Proxies.Tunnel;
import org.jspecify.annotations.Nullable;

/**
 * Every way to one worker, for gRPC to try in turn: each address of its name, or of its proxy's.
 * gRPC's own resolver refuses names with an underscore, and does not read {@code https_proxy}.
 */
final class Routes extends NameResolver.Factory {
  static final String TARGET = "cmpc:///worker";

  private final Address worker;
  private volatile @Nullable Address proxy;

  Routes(Address worker) {
    this.worker = worker;
  }

  /** The proxy that the last look-up chose. */
  @Nullable Address proxy() {
    return proxy;
  }

  private List<EquivalentAddressGroup> find() throws UnknownHostException, MalformedURLException {
    Optional<Tunnel> tunnel = Proxies.choose(worker, System.getenv());
    proxy = tunnel.map(Tunnel::address).orElse(null);
    Address first = Objects.requireNonNullElse(proxy, worker);
    List<EquivalentAddressGroup> routes = new ArrayList<>();
    for (InetAddress host : InetAddress.getAllByName(first.host())) {
      InetSocketAddress hop = new InetSocketAddress(host, first.port());
      routes.add(new EquivalentAddressGroup(tunnel.isEmpty() ? hop : through(hop, tunnel.get())));
    }
    return routes;
  }

  /** The proxy looks the worker up, since this network may not know outside names. */
  private SocketAddress through(InetSocketAddress hop, Tunnel tunnel) {
    HttpConnectProxiedSocketAddress.Builder route =
        HttpConnectProxiedSocketAddress.newBuilder()
            .setProxyAddress(hop)
            .setTargetAddress(InetSocketAddress.createUnresolved(worker.host(), worker.port()));
    PasswordAuthentication login = tunnel.login();
    if (login != null) {
      route.setUsername(login.getUserName()).setPassword(new String(login.getPassword()));
    }
    return route.build();
  }

  @Override
  public String getDefaultScheme() {
    return "cmpc";
  }

  @Override
  public NameResolver newNameResolver(URI target, NameResolver.Args args) {
    return new NameResolver() {
      @Override
      public String getServiceAuthority() {
        return "worker";
      }

      /** A slow name server must not hold up the calls to other workers. */
      @Override
      public void start(Listener2 listener) {
        Objects.requireNonNull(args.getOffloadExecutor()).execute(() -> resolve(listener));
      }

      @Override
      public void shutdown() {}
    };
  }

  private void resolve(NameResolver.Listener2 listener) {
    try {
      listener.onResult(
          NameResolver.ResolutionResult.newBuilder()
              .setAddressesOrError(StatusOr.fromValue(find()))
              .build());
    } catch (UnknownHostException | MalformedURLException | RuntimeException e) {
      listener.onError(Status.UNAVAILABLE.withDescription(e.toString()).withCause(e));
    }
  }
}
