/**
 * A study's survival curves and its table of baseline characteristics: from a cohort to a tree, and
 * from what that releases to the result.
 */
@NullMarked
package org.agecmpc.internal.study;

import org.jspecify.annotations.NullMarked;
