/**
 * Reading and writing tables: delimited text, Parquet, NumPy, Matrix Market and .xlsx. Not public
 * API.
 */
@NullMarked
package org.agecmpc.internal.formats;

import org.jspecify.annotations.NullMarked;
