package org.agecmpc.internal.net.transport;

import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ServerCredentials;
import io.grpc.netty.GrpcHttp2ConnectionHandler;
import io.grpc.netty.InternalNettyChannelCredentials;
import io.grpc.netty.InternalNettyServerCredentials;
import io.grpc.netty.InternalProtocolNegotiationEvent;
import io.grpc.netty.InternalProtocolNegotiator;
import io.grpc.netty.InternalProtocolNegotiators;
import io.grpc.netty.ProtocolNegotiationEvent;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.AsciiString;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.SSLHandshakeException;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.direct.DirectRules;
import org.agecmpc.internal.net.direct.DirectServerCall;
import org.jspecify.annotations.Nullable;

/** Puts TLS under a gRPC connection. gRPC's own step for that always gives up after 10 s. */
final class Handshake
    implements InternalProtocolNegotiator.ProtocolNegotiator,
        InternalProtocolNegotiator.ClientFactory {
  static final String HTTP_2 = "h2";

  private final Supplier<SslContext> context;
  private final Supplier<Membership> cluster;
  private final @Nullable Consumer<DirectServerCall> direct;
  private final Duration limit;
  private final int window;

  /**
   * Prepares one end's handshakes, each of which asks anew for the key and the cluster.
   *
   * @param direct starts a direct upload, at a worker
   */
  Handshake(
      Supplier<SslContext> context,
      Supplier<Membership> cluster,
      @Nullable Consumer<DirectServerCall> direct) {
    this.cluster = cluster;
    this.direct = direct;
    this.context = context;
    this.limit = cluster.get().patience().plusSeconds(10);
    this.window = CallRules.window(cluster.get());
  }

  ChannelCredentials forClient() {
    return InternalNettyChannelCredentials.create(this);
  }

  ServerCredentials forServer() {
    return InternalNettyServerCredentials.create(this);
  }

  @Override
  public ChannelHandler newHandler(GrpcHttp2ConnectionHandler grpc) {
    return InternalProtocolNegotiators.waitUntilActiveHandler(
        new Step(grpc), grpc.getNegotiationLogger());
  }

  /** Gives way to HTTP/2, or to a direct upload, only once the peer has proved its certificate. */
  private final class Step extends ChannelInboundHandlerAdapter {
    private final GrpcHttp2ConnectionHandler grpc;
    private @Nullable ProtocolNegotiationEvent progress;

    Step(GrpcHttp2ConnectionHandler grpc) {
      this.grpc = grpc;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext at) {
      SslHandler tls = context.get().newHandler(at.alloc());
      tls.setHandshakeTimeoutMillis(limit.toMillis());
      LargeFrames.prepare(at.channel(), tls, window);
      at.pipeline().addBefore(at.name(), null, tls);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext at, Object event) {
      if (event instanceof ProtocolNegotiationEvent connected) {
        progress = connected;
      } else if (!(event instanceof SslHandshakeCompletionEvent outcome)) {
        at.fireUserEventTriggered(event);
      } else if (outcome.isSuccess()) {
        proceed(at, Objects.requireNonNull(progress));
      } else {
        at.fireExceptionCaught(outcome.cause());
      }
    }

    private void proceed(ChannelHandlerContext at, ProtocolNegotiationEvent connected) {
      SslHandler tls = at.pipeline().get(SslHandler.class);
      Attributes attributes =
          InternalProtocolNegotiationEvent.getAttributes(connected).toBuilder()
              .set(Grpc.TRANSPORT_ATTR_SSL_SESSION, tls.engine().getSession())
              .build();
      if (direct != null
          && DirectRules.PROTOCOL.equals(tls.applicationProtocol())
          && isParty(tls)) {
        direct.accept(new DirectServerCall(at, attributes, CallRules.direct(cluster.get())));
        return;
      }
      if (!HTTP_2.equals(tls.applicationProtocol())) {
        at.fireExceptionCaught(new SSLHandshakeException("the peer does not speak HTTP/2"));
        return;
      }
      at.pipeline().replace(this, null, InternalProtocolNegotiators.grpcNegotiationHandler(grpc));
      at.fireUserEventTriggered(
          InternalProtocolNegotiationEvent.withAttributes(connected, attributes));
      LargeFrames.announce(grpc, at.pipeline(), window);
    }

    /** A direct upload takes a thread before the gate sees it, and a stranger must not get one. */
    private boolean isParty(SslHandler tls) {
      return Tls.peer(cluster.get(), tls.engine().getSession())
          .filter(party -> party.invalidity().isEmpty())
          .isPresent();
    }
  }

  @Override
  public InternalProtocolNegotiator.ProtocolNegotiator newNegotiator() {
    return this;
  }

  @Override
  public int getDefaultPort() {
    return 443;
  }

  @Override
  public AsciiString scheme() {
    return AsciiString.cached("https");
  }

  @Override
  public void close() {}
}
