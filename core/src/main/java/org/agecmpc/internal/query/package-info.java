/**
 * What a job computes, as a tree of small records under one {@link
 * org.agecmpc.internal.query.Release}. Passes derive its bounds, placement, primes, cost and
 * leakage, and each kind of party has one class that runs its part of any tree.
 */
@NullMarked
package org.agecmpc.internal.query;

import org.jspecify.annotations.NullMarked;
