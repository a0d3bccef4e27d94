/**
 * Statistics on whole shares: tables with gaps, levels or weights, and joined ones. A {@link
 * org.agecmpc.internal.analysis.Summary} says what is summed over the rows; the workers sum it for
 * a split by columns, and each owner for a split by rows. Minimum counts hold under the protocol.
 */
@NullMarked
package org.agecmpc.internal.analysis;

import org.jspecify.annotations.NullMarked;
