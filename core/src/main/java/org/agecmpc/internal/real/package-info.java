/** Functions of real numbers in fixed point, on shares. None of them opens anything. */
@NullMarked
package org.agecmpc.internal.real;

import org.jspecify.annotations.NullMarked;
