/**
 * What the entries of a ledger mean: which data sets there are, and what their policies make of a
 * query. Workers enforce it, and the other parties derive the same to explain it.
 */
@NullMarked
package org.agecmpc.internal.net.ledger;

import org.jspecify.annotations.NullMarked;
