/**
 * Shared tables: a schema, shares of its integers, and a secret mask that says which rows count.
 * Filters change only the mask, so no party learns how many rows pass.
 */
@NullMarked
package org.agecmpc.internal.relation;

import org.jspecify.annotations.NullMarked;
