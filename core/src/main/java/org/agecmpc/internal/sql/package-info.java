/**
 * Lowers SQL to a tree. There is no optimiser: every party derives the same tree from the text and
 * the tables' public schemas.
 */
@NullMarked
package org.agecmpc.internal.sql;

import org.jspecify.annotations.NullMarked;
