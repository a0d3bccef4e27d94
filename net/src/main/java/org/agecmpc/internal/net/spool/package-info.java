/**
 * A worker's shares on disk. Not public API.
 *
 * <p>A job's directory is named by its id. It holds {@code job.toml}, a {@code .part} file for each
 * uploaded part, an {@code input-N.commit} file that names the parts of input N, and {@code sealed}
 * once answers have bound the inputs to each other.
 */
@NullMarked
package org.agecmpc.internal.net.spool;

import org.jspecify.annotations.NullMarked;
