/** Exact fixed-point tables: reading, bounds, rounding, residues and results. Not public API. */
@NullMarked
package org.agecmpc.internal.table.plain;

import org.jspecify.annotations.NullMarked;
