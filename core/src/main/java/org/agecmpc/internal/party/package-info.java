/** What a protocol sees of the world: who it is, messages, and randomness of its own or shared. */
@NullMarked
package org.agecmpc.internal.party;

import org.jspecify.annotations.NullMarked;
