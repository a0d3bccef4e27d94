/**
 * Private matrix computation: the public API.
 *
 * <p>Start at {@link org.agecmpc.Cmpc}. What is public in this package keeps working in later
 * releases. Packages with {@code internal} in their name make no such promise.
 */
@NullMarked
package org.agecmpc;

import org.jspecify.annotations.NullMarked;
