/** Matrix Market files. */
@NullMarked
package org.agecmpc.internal.formats.mtx;

import org.jspecify.annotations.NullMarked;
