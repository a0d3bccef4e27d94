/** The {@code cmpc} command. Its flags are promised to users; its classes are not public API. */
@NullMarked
package org.agecmpc.cli;

import org.jspecify.annotations.NullMarked;
