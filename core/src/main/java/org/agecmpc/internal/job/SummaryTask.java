package org.agecmpc.internal.job;

import java.util.List;
import java.util.Optional;
import org.agecmpc.BaselineTable;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.sql.files.Needs;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.study.BaselinePlan;

/** Each column of a cohort, described by groups. It gives a {@link BaselineTable}. */
public record SummaryTask(SqlText source, Optional<String> by) implements Task.OnTables {

  @Override
  public TablePlan plan(Catalog catalog) {
    return BaselinePlan.of(Cohort.of(source.select(), catalog), by);
  }

  @Override
  public boolean fits() {
    return false;
  }

  @Override
  public Needs needs() {
    return new Needs(true, List.of(), by.stream().toList(), List.of());
  }

  @Override
  public String subject() {
    return "the counts, means and quartiles of each selected column"
        + by.map(column -> " by \"" + column + "\"").orElse("");
  }
}
