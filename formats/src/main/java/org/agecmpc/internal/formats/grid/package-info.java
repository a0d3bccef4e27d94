/** The rules that delimited text and sheets share: headers, numbers and missing cells. */
@NullMarked
package org.agecmpc.internal.formats.grid;

import org.jspecify.annotations.NullMarked;
