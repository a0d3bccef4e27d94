/**
 * Models of a cohort, by {@link org.agecmpc.internal.fit.Family}. The workers hold its counts to
 * the minimum, answer the master's checked Newton steps, and then measure the fit at its
 * coefficients.
 */
@NullMarked
package org.agecmpc.internal.fit;

import org.jspecify.annotations.NullMarked;
