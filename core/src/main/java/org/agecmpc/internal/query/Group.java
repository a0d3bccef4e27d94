package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.util.Map;

/**
 * What the master gets of a group that reaches the minimum count.
 *
 * @param values of the measures that its rows define
 */
public record Group(long count, Map<Measure, BigDecimal> values) {}
