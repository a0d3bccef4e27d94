/** Arithmetic modulo primes below 2²²: scalars, blocks, kernels and the CRT. Not public API. */
@NullMarked
package org.agecmpc.internal.field;

import org.jspecify.annotations.NullMarked;
