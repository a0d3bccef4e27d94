/**
 * The paper's coded product: which code and points ({@code code}), what is multiplied ({@code
 * expression}), and what each party does ({@code protocol}).
 */
@NullMarked
package org.agecmpc.internal.coded;

import org.jspecify.annotations.NullMarked;
