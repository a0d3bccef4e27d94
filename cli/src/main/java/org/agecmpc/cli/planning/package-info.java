/** The commands that compare, prove and audit codes. */
@NullMarked
package org.agecmpc.cli.planning;

import org.jspecify.annotations.NullMarked;
