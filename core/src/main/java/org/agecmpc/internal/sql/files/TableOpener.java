package org.agecmpc.internal.sql.files;

import java.util.List;
import java.util.function.Function;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Table;

/**
 * A table that can be read once.
 *
 * @param rules those of its cells. Unless they name a way to join, keys are compared as in SQL.
 * @param categories the names of columns that hold levels, whatever the query shows
 * @param open opens it, and calls the chooser when it knows the header
 */
public record TableOpener(
    ReadRules rules, List<String> categories, Function<ColumnChooser, Table> open) {}
