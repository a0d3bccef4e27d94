/** Results, reports and progress, for files, pipes and terminals. */
@NullMarked
package org.agecmpc.cli.output;

import org.jspecify.annotations.NullMarked;
