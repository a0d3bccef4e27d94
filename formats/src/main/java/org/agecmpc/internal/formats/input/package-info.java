/** The bytes and the text of a file, before its format is known. */
@NullMarked
package org.agecmpc.internal.formats.input;

import org.jspecify.annotations.NullMarked;
