/**
 * The Spark source. {@link org.agecmpc.internal.spark.Submission} is the driver's side. Whatever
 * tasks capture is serializable, and holds no private key.
 */
@NullMarked
package org.agecmpc.internal.spark;

import org.jspecify.annotations.NullMarked;
