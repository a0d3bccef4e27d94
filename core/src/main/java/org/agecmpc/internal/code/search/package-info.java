/** Repeatable searches for cyclic tables, primes and points. Not public API. */
@NullMarked
package org.agecmpc.internal.code.search;

import org.jspecify.annotations.NullMarked;
