/** What is public about a table that is published once, and how its owner lays it out. */
@NullMarked
package org.agecmpc.internal.dataset;

import org.jspecify.annotations.NullMarked;
