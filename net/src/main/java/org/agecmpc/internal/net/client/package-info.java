/** What sources and the master do: upload, collect and ask for status. Not public API. */
@NullMarked
package org.agecmpc.internal.net.client;

import org.jspecify.annotations.NullMarked;
