package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.Version;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whoever can connect to a worker reaches Netty's TLS and HTTP/2, with any certificate. */
class NettyVersionTest {
  /** The first release that caps the table of headers which a peer can ask the encoder to keep. */
  private static final int[] FLOOR = {4, 2, 18};

  @Test
  void nettyHasTheFixesOfItsHttp2Codec() {
    for (String part : List.of("netty-codec-http2", "netty-handler", "netty-common")) {
      assertThat(Version.identify()).containsKey(part);
      String version = Version.identify().get(part).artifactVersion();
      int[] numbers =
          Arrays.stream(version.split("\\.")).limit(3).mapToInt(Integer::parseInt).toArray();
      assertThat(Arrays.compare(numbers, FLOOR)).as("%s %s", part, version).isNotNegative();
    }
  }
}
