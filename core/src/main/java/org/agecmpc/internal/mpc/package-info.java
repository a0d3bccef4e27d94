/**
 * Computing on whole shares, held by 2z + 1 workers. There are two kinds of value, {@link
 * org.agecmpc.internal.mpc.Residues} and {@link org.agecmpc.internal.mpc.Bits}. Every product and
 * every opening goes through the {@link org.agecmpc.internal.mpc.Evaluator}.
 *
 * <p>A <i>share</i> is a point of a polynomial of degree z, after Ben-Or, Goldwasser and Wigderson
 * (1988). A <i>term</i> is one worker's part of a value that is the sum of all parts.
 * <i>Holders</i> are z + 1 workers who have all terms of a value, so that any z workers lack one.
 *
 * <p>No mask is statistical: but for the seeds' cipher, what z workers see is the same for all
 * inputs that agree in what the {@link org.agecmpc.internal.mpc.Transcript} lists.
 */
@NullMarked
package org.agecmpc.internal.mpc;

import org.jspecify.annotations.NullMarked;
