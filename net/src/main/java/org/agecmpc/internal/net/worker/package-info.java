/**
 * The worker's server: it spools shares, and runs the rounds that the master asks for. Not public
 * API.
 */
@NullMarked
package org.agecmpc.internal.net.worker;

import org.jspecify.annotations.NullMarked;
