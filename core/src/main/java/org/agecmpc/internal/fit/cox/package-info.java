/** Cox's proportional hazards. */
@NullMarked
package org.agecmpc.internal.fit.cox;

import org.jspecify.annotations.NullMarked;
