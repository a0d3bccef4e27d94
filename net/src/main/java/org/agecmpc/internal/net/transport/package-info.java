/**
 * gRPC over mutual TLS, as streams of replies with heartbeats and back-pressure. Not public API.
 */
@NullMarked
package org.agecmpc.internal.net.transport;

import org.jspecify.annotations.NullMarked;
