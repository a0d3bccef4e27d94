/** What every message to a person goes through: the wording of settings, and hidden characters. */
@NullMarked
package org.agecmpc.internal.message;

import org.jspecify.annotations.NullMarked;
