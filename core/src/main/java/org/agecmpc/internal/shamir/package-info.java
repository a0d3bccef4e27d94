/**
 * Building blocks on whole Shamir shares, held by 2z+1 workers in several primes at once. They
 * follow Ben-Or, Goldwasser and Wigderson (1988), and hide every value from any z workers.
 */
@NullMarked
package org.agecmpc.internal.shamir;

import org.jspecify.annotations.NullMarked;
