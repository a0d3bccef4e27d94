/** What a master keeps of each job that it has collected. */
@NullMarked
package org.agecmpc.internal.net.results;

import org.jspecify.annotations.NullMarked;
