package org.agecmpc.internal.net.direct;

import io.grpc.Metadata;
import java.time.Duration;

/**
 * What a direct upload keeps to, as a gRPC call does.
 *
 * @param header the one header that is carried
 * @param messageBytes the longest frame
 * @param window about the most bytes that an end holds for the call
 * @param silence after how long a worker gives up a source that sends nothing
 */
public record DirectRules(
    Metadata.Key<String> header, int messageBytes, int window, Duration silence) {
  /** Its name in the TLS handshake. */
  public static final String PROTOCOL = "cmpc-upload/1";
}
