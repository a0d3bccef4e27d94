/** How a program of this project ends. */
@NullMarked
package org.agecmpc.internal.exit;

import org.jspecify.annotations.NullMarked;
