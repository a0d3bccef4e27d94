/** Covariance, correlation and regression from an exact Gram matrix. Not public API. */
@NullMarked
package org.agecmpc.internal.stats;

import org.jspecify.annotations.NullMarked;
