/** What is public about a table: the names and types of its columns. */
@NullMarked
package org.agecmpc.internal.table;

import org.jspecify.annotations.NullMarked;
