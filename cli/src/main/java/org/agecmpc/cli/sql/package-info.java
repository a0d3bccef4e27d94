/** The commands whose tables SQL names, on files or on data sets. */
@NullMarked
package org.agecmpc.cli.sql;

import org.jspecify.annotations.NullMarked;
