/**
 * The Upload call on a TLS connection of its own, without HTTP/2. Not public API.
 *
 * <p>A source ends before the JVM has compiled gRPC's framing and flow control, which then cost
 * more than sharing and encrypting a large table. Only the bytes' way differs here: the port, the
 * certificates, the worker's gate and the call's handler are those of gRPC. TCP holds the source
 * back. {@code worker.proto} defines the frames.
 */
@NullMarked
package org.agecmpc.internal.net.direct;

import org.jspecify.annotations.NullMarked;
