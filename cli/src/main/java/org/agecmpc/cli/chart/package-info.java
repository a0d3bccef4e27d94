/** What the charts of results and plans are drawn with. */
@NullMarked
package org.agecmpc.cli.chart;

import org.jspecify.annotations.NullMarked;
