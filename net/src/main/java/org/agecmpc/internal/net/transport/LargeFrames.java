package org.agecmpc.internal.net.transport;

import io.grpc.netty.GrpcHttp2ConnectionHandler;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.ssl.SslHandler;

/**
 * Has a connection move data in large steps. A command ends before Netty is fully compiled, so each
 * step of the default 16 KiB costs several times what encrypting and copying it does.
 */
final class LargeFrames {
  private static final int MOST_BYTES = 512 << 10;

  /** Longer reads leave the cache, and make Netty's pool take and free memory all the time. */
  private static final int READ_BYTES = 128 << 10;

  private LargeFrames() {}

  /** Steps shrink with the window, which bounds their memory. */
  private static int step(int window) {
    return Math.min(MOST_BYTES, window / 2);
  }

  /** Call it before the first read. */
  static void prepare(Channel channel, SslHandler tls, int window) {
    int step = step(window);
    // Otherwise each frame would be copied, to share a record with its header.
    tls.setWrapDataSize(0);
    channel
        .config()
        .setWriteBufferWaterMark(new WriteBufferWaterMark(step, 2 * step))
        .setRecvByteBufAllocator(
            new AdaptiveRecvByteBufAllocator(64, 2048, Math.min(step, READ_BYTES)));
  }

  /** Tells the peer that it may send large frames. Call it once HTTP/2 has begun. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
  static void announce(GrpcHttp2ConnectionHandler grpc, ChannelPipeline pipeline, int window) {
    ChannelHandlerContext at = pipeline.context(grpc);
    if (at == null) {
      return;
    }
    grpc.encoder()
        .writeSettings(at, new Http2Settings().maxFrameSize(step(window)), at.newPromise());
    at.flush();
  }
}
