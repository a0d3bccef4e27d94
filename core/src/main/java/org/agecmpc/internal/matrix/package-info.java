/**
 * Expressions that the workers evaluate step by step on whole shares: those with relu, comparisons,
 * round or argmax, with rows to leave out, or with a stored model. Nothing but the result is
 * opened.
 */
@NullMarked
package org.agecmpc.internal.matrix;

import org.jspecify.annotations.NullMarked;
