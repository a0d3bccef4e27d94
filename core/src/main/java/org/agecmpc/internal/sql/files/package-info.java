/** Tables without a schema: what a query needs of each file, and reading just that. */
@NullMarked
package org.agecmpc.internal.sql.files;

import org.jspecify.annotations.NullMarked;
