/** The in-process cluster: all parties in one JVM, joined by messages alone. Not public API. */
@NullMarked
package org.agecmpc.internal.local;

import org.jspecify.annotations.NullMarked;
