package org.agecmpc.internal.model;

/**
 * Why a family of models can have no fit, in words for {@link Diagnosis}.
 *
 * @param endless what makes a coefficient grow without end
 * @param range what a fit would need that is past the limit
 */
public record Causes(String endless, String range) {}
