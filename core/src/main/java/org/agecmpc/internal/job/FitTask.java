package org.agecmpc.internal.job;

import java.util.HashMap;
import java.util.Map;
import org.agecmpc.ModelSpec;
import org.agecmpc.Options;
import org.agecmpc.internal.formula.FitRequest;
import org.agecmpc.internal.formula.FormulaPlan;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.sql.files.Needs;
import org.agecmpc.internal.sql.syntax.SqlText;

/** A model of a cohort. It gives a {@link FormulaFit}. */
public record FitTask(SqlText source, FitRequest request) implements Task.OnTables {
  public static FitTask of(ModelSpec model, Options options) {
    Map<String, String> settings = new HashMap<>(model.settings());
    options.event().ifPresent(level -> settings.put(FitRequest.EVENT, level));
    return new FitTask(
        SqlText.source(model.from()),
        new FitRequest(model.formula(), settings, options.references()));
  }

  @Override
  public TablePlan plan(Catalog catalog) {
    return FormulaPlan.of(source, catalog, request);
  }

  @Override
  public boolean fits() {
    return true;
  }

  @Override
  public Needs needs() {
    return request.needs();
  }

  @Override
  public String subject() {
    return request.family().title() + ", " + request.formula();
  }
}
