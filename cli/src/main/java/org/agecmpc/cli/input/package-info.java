/** The flags that say how tables are read, and the tables that they open. */
@NullMarked
package org.agecmpc.cli.input;

import org.jspecify.annotations.NullMarked;
