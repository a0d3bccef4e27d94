/** Least squares. */
@NullMarked
package org.agecmpc.internal.fit.gaussian;

import org.jspecify.annotations.NullMarked;
