/** The source, the worker and the master of a job between machines: public API. */
@NullMarked
package org.agecmpc.net;

import org.jspecify.annotations.NullMarked;
