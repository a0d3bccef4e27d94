/**
 * The protocol as steps without I/O, which the in-process cluster and the network both run. Not
 * public API.
 *
 * <p>In the paper's notation: {@link org.agecmpc.internal.coded.protocol.Source#share} builds F_A
 * and F_B; {@link org.agecmpc.internal.coded.protocol.Worker#multiply} forms H(αₙ); {@link
 * org.agecmpc.internal.coded.protocol.Worker#reshare} builds Gₙ; {@link
 * org.agecmpc.internal.coded.protocol.Worker#release} gives I(αₙ); and {@link
 * org.agecmpc.internal.coded.protocol.Master} interpolates Y.
 *
 * <p>Every step works on one prime and on any range of share rows. Each share row has masks of its
 * own, so parties need not agree on chunks, and memory does not grow with the rows.
 */
@NullMarked
package org.agecmpc.internal.coded.protocol;

import org.jspecify.annotations.NullMarked;
