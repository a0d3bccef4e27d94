/** Data sets between processes on loopback, step by step. */
@NullMarked
package org.agecmpc.cli.demo;

import org.jspecify.annotations.NullMarked;
