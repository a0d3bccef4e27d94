/** Logistic regression. */
@NullMarked
package org.agecmpc.internal.fit.binomial;

import org.jspecify.annotations.NullMarked;
