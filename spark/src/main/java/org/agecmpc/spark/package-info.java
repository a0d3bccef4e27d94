/**
 * Submits a Spark DataFrame as one input of a job. Start at {@link org.agecmpc.spark.SparkSource}.
 */
@NullMarked
package org.agecmpc.spark;

import org.jspecify.annotations.NullMarked;
