/** Degree tables, evaluation points, their proofs and the planner. Not public API. */
@NullMarked
package org.agecmpc.internal.coded.code;

import org.jspecify.annotations.NullMarked;
