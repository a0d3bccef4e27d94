package org.agecmpc.internal.net.config;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.agecmpc.internal.formula.FitRequest;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.sql.syntax.SqlText;

/** The lines of a query's text that state a fit. All but the formula stand under {@code model}. */
final class FitSettings {
  private FitSettings() {}

  static FitTask parse(Toml root) {
    Toml model = root.table("model");
    model.allow(String.join(", ", FitRequest.WORDS));
    Toml references = root.table("reference");
    return new FitTask(
        SqlText.parse(root.string("from")),
        new FitRequest(
            root.string("fit"),
            model.keys().stream().collect(Collectors.toMap(word -> word, model::string)),
            references.keys().stream()
                .collect(Collectors.toMap(column -> column, references::string))));
  }

  static Map<String, String> of(FitRequest request) {
    Map<String, String> settings =
        new LinkedHashMap<>(Map.of("fit", Texts.quote(request.formula())));
    request.settings().forEach((word, value) -> settings.put("model." + word, Texts.quote(value)));
    request
        .references()
        .forEach(
            (column, level) ->
                settings.put("reference." + Texts.quote(column), Texts.quote(level)));
    return settings;
  }
}
