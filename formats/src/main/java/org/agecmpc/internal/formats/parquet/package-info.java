/** Parquet files, and folders of them. */
@NullMarked
package org.agecmpc.internal.formats.parquet;

import org.jspecify.annotations.NullMarked;
