/**
 * Matrix expressions: parsing, shapes, bounds, and lowering to products. Not public API.
 *
 * <p>The records that every job compares spell out {@code equals} and {@code hashCode}, since
 * linking the generated ones takes a twentieth of a command's start.
 */
@NullMarked
package org.agecmpc.internal.coded.expression;

import org.jspecify.annotations.NullMarked;
