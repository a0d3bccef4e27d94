/** What it takes for a file to survive a loss of power. */
@NullMarked
package org.agecmpc.internal.disk;

import org.jspecify.annotations.NullMarked;
