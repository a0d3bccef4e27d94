package org.agecmpc.internal.coded.protocol;

import java.util.OptionalInt;

/**
 * The answers do not lie on one polynomial.
 *
 * @param suspect the one worker whose answer explains it, which takes two surplus answers to find
 */
public record Fault(OptionalInt suspect) {}
