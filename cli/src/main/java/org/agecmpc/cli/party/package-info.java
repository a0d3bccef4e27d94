/** The commands of one party among many machines. */
@NullMarked
package org.agecmpc.cli.party;

import org.jspecify.annotations.NullMarked;
