package org.agecmpc.internal.model;

import java.math.BigInteger;

/**
 * What the search must know of a likelihood that is not the logistic one without weights. It then
 * takes Newton's steps only, and halves them: there is no guess, no leap and no shrinking.
 *
 * @param mostDerivative the largest integer of a gradient or a Hessian
 * @param finerBits how many more bits the coefficients have than a logistic fit's
 * @param quadratic whether the Hessian is the same everywhere, and so measures the range of a step.
 *     Otherwise the workers release XᵀX first.
 */
public record Curve(BigInteger mostDerivative, int finerBits, boolean quadratic) {}
