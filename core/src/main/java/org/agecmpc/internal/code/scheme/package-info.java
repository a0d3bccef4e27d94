/** The families of degree tables, one file each. Not public API. */
@NullMarked
package org.agecmpc.internal.code.scheme;

import org.jspecify.annotations.NullMarked;
