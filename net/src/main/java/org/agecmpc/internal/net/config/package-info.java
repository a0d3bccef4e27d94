/** The files that parties agree on or keep: cluster, job and key. Not public API. */
@NullMarked
package org.agecmpc.internal.net.config;

import org.jspecify.annotations.NullMarked;
