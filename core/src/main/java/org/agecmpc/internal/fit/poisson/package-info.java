/** Poisson regression. */
@NullMarked
package org.agecmpc.internal.fit.poisson;

import org.jspecify.annotations.NullMarked;
