/** The private join: shuffle the shared rows, open a tag for each key, and match the tags. */
@NullMarked
package org.agecmpc.internal.join;

import org.jspecify.annotations.NullMarked;
