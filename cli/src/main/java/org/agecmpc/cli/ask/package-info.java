/**
 * Turns the flags of a command that was tried on files into a question on data sets, and asks it.
 */
@NullMarked
package org.agecmpc.cli.ask;

import org.jspecify.annotations.NullMarked;
