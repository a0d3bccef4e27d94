/** Comparison and sort of shared values alone, on real workers. No job does only that. */
@NullMarked
package org.agecmpc.bench.order;

import org.jspecify.annotations.NullMarked;
