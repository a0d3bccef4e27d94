/** Excel workbooks. */
@NullMarked
package org.agecmpc.internal.formats.xlsx;

import org.jspecify.annotations.NullMarked;
