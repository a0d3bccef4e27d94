/** Matrix expressions: parsing, shapes, bounds, and lowering to products. Not public API. */
@NullMarked
package org.agecmpc.internal.expression;

import org.jspecify.annotations.NullMarked;
