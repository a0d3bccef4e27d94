/** The commands that run every party in one process. */
@NullMarked
package org.agecmpc.cli.local;

import org.jspecify.annotations.NullMarked;
