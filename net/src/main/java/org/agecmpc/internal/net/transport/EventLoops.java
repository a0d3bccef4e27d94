package org.agecmpc.internal.net.transport;

import io.grpc.ChannelCredentials;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The threads of one party's connections. gRPC's own outlive their last connection, and a JVM that
 * exits waits 0.3 s for any thread that sits in a system call.
 */
final class EventLoops {
  private final EventLoopGroup group;

  EventLoops(int connections) {
    group =
        new MultiThreadIoEventLoopGroup(
            Math.min(connections, Runtime.getRuntime().availableProcessors()),
            new DefaultThreadFactory("cmpc-links", true),
            Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  NettyChannelBuilder builder(ChannelCredentials tls) {
    return NettyChannelBuilder.forTarget(Routes.TARGET, tls)
        .eventLoopGroup(group)
        .channelType(Epoll.isAvailable() ? EpollSocketChannel.class : NioSocketChannel.class);
  }

  /** Closes what is still open, and waits briefly for the threads to end. */
  void stop(long millis) {
    group.shutdownGracefully(0, millis, TimeUnit.MILLISECONDS).awaitUninterruptibly(millis);
  }
}
