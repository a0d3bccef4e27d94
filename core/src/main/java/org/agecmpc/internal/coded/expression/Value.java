package org.agecmpc.internal.coded.expression;

import java.util.List;
import org.agecmpc.internal.table.plain.Extent;

/** A lowered expression: how to form it, what is known of its numbers, and its labels. */
public record Value(Linear form, Extent extent, List<String> rowNames, List<String> columnNames) {}
