/** The Java side of the benchmarks, which {@code bench/run} drives. Not public API. */
@NullMarked
package org.agecmpc.bench;

import org.jspecify.annotations.NullMarked;
