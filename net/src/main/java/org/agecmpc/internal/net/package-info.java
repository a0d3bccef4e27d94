/** What the packages below this one share. Not public API. */
@NullMarked
package org.agecmpc.internal.net;

import org.jspecify.annotations.NullMarked;
