/**
 * Logistic regression by Newton's method, on whole shares. The workers evaluate the gradient and
 * the Hessian at coefficients that the master shares; the master steps, and decides when to stop.
 */
@NullMarked
package org.agecmpc.internal.model;

import org.jspecify.annotations.NullMarked;
