/** Delimited text: CSV, TSV and columns set apart by spaces. */
@NullMarked
package org.agecmpc.internal.formats.csv;

import org.jspecify.annotations.NullMarked;
