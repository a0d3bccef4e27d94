/** A job in plain words, for the person who must approve it. */
@NullMarked
package org.agecmpc.cli.explain;

import org.jspecify.annotations.NullMarked;
