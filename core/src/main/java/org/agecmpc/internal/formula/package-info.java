/**
 * R's formulas over the columns of a cohort: their terms, the groups that those make, and the
 * result.
 */
@NullMarked
package org.agecmpc.internal.formula;

import org.jspecify.annotations.NullMarked;
