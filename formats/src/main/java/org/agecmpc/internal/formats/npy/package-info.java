/** NumPy arrays. */
@NullMarked
package org.agecmpc.internal.formats.npy;

import org.jspecify.annotations.NullMarked;
