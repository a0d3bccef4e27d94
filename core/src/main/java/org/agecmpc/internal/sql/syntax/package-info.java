/** Reads the text of a query into a tree, and refuses whatever that tree cannot hold. */
@NullMarked
package org.agecmpc.internal.sql.syntax;

import org.jspecify.annotations.NullMarked;
