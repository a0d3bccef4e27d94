/**
 * The pipes between the Python package and a command. Both ends ship in one wheel, so what passes
 * through them is no public format. The other end is {@code python/src/age_cmpc/_wire.py}.
 */
@NullMarked
package org.agecmpc.cli.python;

import org.jspecify.annotations.NullMarked;
