/** AES-128 on terms under XOR, which gives the rows of a join their tags. */
@NullMarked
package org.agecmpc.internal.mpc.aes;

import org.jspecify.annotations.NullMarked;
