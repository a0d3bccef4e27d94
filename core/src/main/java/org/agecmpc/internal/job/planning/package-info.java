/** Weighs what a job's plans cost its parties, for job files of version 3 and for one machine. */
@NullMarked
package org.agecmpc.internal.job.planning;

import org.jspecify.annotations.NullMarked;
