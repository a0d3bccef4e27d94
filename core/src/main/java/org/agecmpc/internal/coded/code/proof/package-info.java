/** Proofs that points hide and decode, and the search for leaks. Not public API. */
@NullMarked
package org.agecmpc.internal.coded.code.proof;

import org.jspecify.annotations.NullMarked;
