/** Numbers, tables and JSON as text. */
@NullMarked
package org.agecmpc.cli.text;

import org.jspecify.annotations.NullMarked;
