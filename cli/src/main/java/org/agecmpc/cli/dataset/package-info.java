/** The commands that list data sets, and by which their owners decide, look back and withdraw. */
@NullMarked
package org.agecmpc.cli.dataset;

import org.jspecify.annotations.NullMarked;
