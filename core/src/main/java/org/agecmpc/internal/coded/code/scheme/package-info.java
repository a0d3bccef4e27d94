/** The families of degree tables, one file each. Not public API. */
@NullMarked
package org.agecmpc.internal.coded.code.scheme;

import org.jspecify.annotations.NullMarked;
