/** Repeatable searches for cyclic tables, primes and points. Not public API. */
@NullMarked
package org.agecmpc.internal.coded.code.search;

import org.jspecify.annotations.NullMarked;
