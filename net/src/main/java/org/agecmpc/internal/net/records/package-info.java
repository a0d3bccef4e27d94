/** What owners and workers write down about their jobs: who did what and when, never a value. */
@NullMarked
package org.agecmpc.internal.net.records;

import org.jspecify.annotations.NullMarked;
