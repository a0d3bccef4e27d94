/**
 * Kaplan–Meier curves at chosen times and the log-rank test, on whole shares. The workers sort the
 * rows by time, and release only rounded results.
 */
@NullMarked
package org.agecmpc.internal.survival;

import org.jspecify.annotations.NullMarked;
