/**
 * The one model of a job, which flags, job files, the Java API and Spark build, and its protocol.
 */
@NullMarked
package org.agecmpc.internal.job;

import org.jspecify.annotations.NullMarked;
