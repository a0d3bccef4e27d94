package org.agecmpc.internal.sql;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Where a function is applied.
 *
 * @param canonical gives the same key for all that joins have matched
 * @param atMaster whether all values are released ones, so that any division can be done
 */
record Site(UnaryOperator<Key> canonical, boolean atMaster, Consumer<String> warnings) {}
