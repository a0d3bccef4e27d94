package org.agecmpc.internal.net.transport;

import io.grpc.ChannelCredentials;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.netty.GrpcSslContexts;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.direct.DirectRules;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.jspecify.annotations.Nullable;

/** TLS 1.3 with pinned certificates on both sides, and no authority. */
public final class Tls {
  /** At one worker at a time, since each takes a thread. */
  private static final int MOST_DIRECT_UPLOADS = 64;

  static {
    NativeCode.avoidOnMusl();
  }

  private Tls() {}

  /** Judges the certificate whose key a peer has proved to hold. */
  interface Pin {
    void check(X509Certificate presented) throws CertificateException;
  }

  /** Keeps Netty from logging through whatever else it finds on the class path. */
  public static void logThroughJdk() {
    InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
  }

  /** The party whose key the other end of a session has proved to hold. */
  public static Optional<Member> peer(Membership cluster, @Nullable SSLSession session) {
    try {
      return session == null
          ? Optional.empty()
          : cluster.holderOf(session.getPeerCertificates()[0]);
    } catch (SSLPeerUnverifiedException e) {
      return Optional.empty();
    }
  }

  static ChannelCredentials client(Identity identity, Pin pin) {
    SslContext context = context(forClient(identity), pin, Handshake.HTTP_2);
    return new Handshake(() -> context, identity::cluster, null).forClient();
  }

  static SSLEngine directClient(Identity identity, Pin pin) {
    return context(forClient(identity), pin, DirectRules.PROTOCOL)
        .newEngine(UnpooledByteBufAllocator.DEFAULT);
  }

  private static SslContextBuilder forClient(Identity identity) {
    return SslContextBuilder.forClient().keyManager(new OwnKey(identity));
  }

  /**
   * Demands a certificate, which the worker's gate judges before any call starts. A refusal in the
   * handshake would reach a TLS 1.3 client as a bare reset, without its cause.
   *
   * @param uploads the handler of Upload, behind that gate
   * @param threads where direct uploads run
   */
  public static ServerCredentials server(
      CurrentIdentity identity, ServerCallHandler<UploadRequest, Reply> uploads, Executor threads) {
    AtomicReference<SslContext> context = new AtomicReference<>(forServer(identity.get()));
    // A new context resumes no session that began under a former key.
    identity.onChange(() -> context.set(forServer(identity.get())));
    Semaphore seats = new Semaphore(MOST_DIRECT_UPLOADS);
    return new Handshake(
            context::get,
            () -> identity.get().cluster(),
            call -> call.start(uploads, threads, seats))
        .forServer();
  }

  private static SslContext forServer(Identity identity) {
    return context(
        SslContextBuilder.forServer(new OwnKey(identity)).clientAuth(ClientAuth.REQUIRE),
        presented -> {},
        Handshake.HTTP_2,
        DirectRules.PROTOCOL);
  }

  private static SslContext context(SslContextBuilder builder, Pin pin, String... protocols) {
    try {
      return GrpcSslContexts.configure(builder)
          .protocols("TLSv1.3")
          .applicationProtocolConfig(
              new ApplicationProtocolConfig(
                  ApplicationProtocolConfig.Protocol.ALPN,
                  ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                  ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                  protocols))
          .trustManager(new Trust(pin))
          // The pin identifies the peer, whatever its host is called.
          .endpointIdentificationAlgorithm(null)
          .build();
    } catch (SSLException e) {
      throw new BadInputException("TLS cannot use this key; make one with cmpc keygen", e);
    }
  }

  /** Hands over the one key directly: a key store would spend start-up time encrypting it. */
  private static final class OwnKey extends X509ExtendedKeyManager {
    private final Identity identity;

    OwnKey(Identity identity) {
      this.identity = identity;
    }

    private @Nullable String alias(String... keyTypes) {
      return List.of(keyTypes).contains(identity.key().getAlgorithm()) ? "own" : null;
    }

    @Override
    public @Nullable String chooseEngineClientAlias(String[] types, Principal[] by, SSLEngine on) {
      return alias(types);
    }

    @Override
    public @Nullable String chooseEngineServerAlias(String type, Principal[] by, SSLEngine on) {
      return alias(type);
    }

    @Override
    public @Nullable String chooseClientAlias(String[] types, Principal[] by, Socket on) {
      return alias(types);
    }

    @Override
    public @Nullable String chooseServerAlias(String type, Principal[] by, Socket on) {
      return alias(type);
    }

    @Override
    public String[] getClientAliases(String type, Principal[] by) {
      return new String[] {"own"};
    }

    @Override
    public String[] getServerAliases(String type, Principal[] by) {
      return new String[] {"own"};
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
      return new X509Certificate[] {identity.self().certificate()};
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
      return identity.key();
    }
  }

  /** The extended kind, so that no check of host names is wrapped around the pin. */
  private static final class Trust extends X509ExtendedTrustManager {
    private final Pin pin;

    Trust(Pin pin) {
      this.pin = pin;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      pin.check(chain[0]);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket on)
        throws CertificateException {
      pin.check(chain[0]);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine on)
        throws CertificateException {
      pin.check(chain[0]);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      pin.check(chain[0]);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket on)
        throws CertificateException {
      pin.check(chain[0]);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine on)
        throws CertificateException {
      pin.check(chain[0]);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
