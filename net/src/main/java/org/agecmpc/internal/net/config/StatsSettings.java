package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Contrasts;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Terms;
import org.agecmpc.internal.table.plain.Declaration;
import org.jspecify.annotations.Nullable;

/** The settings of a job file that ask for statistics in place of an expression. */
final class StatsSettings {
  private StatsSettings() {}

  static @Nullable Analysis parse(Toml root, int minCount) {
    Analysis.Kind kind = root.has("stats") ? kind(root) : null;
    boolean fits = kind == Analysis.Kind.REGRESS || kind == Analysis.Kind.LOGISTIC;
    requireAbsent(
        root,
        !fits,
        "stats = \"regress\" or \"logistic\"",
        "target",
        "intercept",
        "ridge",
        "event");
    requireAbsent(
        root, kind == null || kind == Analysis.Kind.TABLE, "stats that are no table", "reference");
    requireAbsent(
        root,
        kind == null || kind == Analysis.Kind.TABLE || kind == Analysis.Kind.LOGISTIC,
        "stats = \"regress\", \"covariance\" or \"correlation\"",
        "weights");
    requireAbsent(root, kind != Analysis.Kind.TABLE, "stats = \"table\"", "by");
    requireAbsent(root, kind != Analysis.Kind.LOGISTIC, "stats = \"logistic\"", "iterations");
    requireAbsent(root, kind == null, "stats", "split");
    requireAbsent(root, kind != null, "compute", "public");
    if (kind == null) {
      return null;
    }
    BigDecimal ridge =
        root.has("ridge") ? root.asNumber("ridge", root.value("ridge")) : BigDecimal.ZERO;
    if (ridge.signum() < 0) {
      throw root.fault("ridge", "cannot be negative");
    }
    return new Analysis(
        kind,
        split(root),
        fits ? root.string("target") : "",
        root.flag("intercept", true),
        ridge,
        root.has("weights") ? root.string("weights") : "",
        root.strings("by"),
        minCount,
        root.integer("iterations", 1, Analysis.MAX_ITERATIONS, Analysis.DEFAULT_ITERATIONS),
        contrasts(root),
        kind != Analysis.Kind.LOGISTIC || root.version() >= 3);
  }

  private static Contrasts contrasts(Toml root) {
    Toml chosen = root.table("reference");
    Map<String, String> references = new LinkedHashMap<>();
    chosen.keys().forEach(column -> references.put(column, chosen.string(column)));
    if (root.has("event") && root.string("event").isBlank()) {
      throw root.fault("event", "must name a level of the target");
    }
    return new Contrasts(references, root.has("event") ? root.string("event") : "");
  }

  private static Analysis.Kind kind(Toml root) {
    String word =
        root.choice("stats", "", "covariance", "correlation", "regress", "table", "logistic");
    if (root.version() < 2 && (word.equals("table") || word.equals("logistic"))) {
      throw root.fault("stats", "= \"" + word + "\" needs version = 2 at the top of the file");
    }
    return Analysis.Kind.valueOf(word.toUpperCase(Locale.ROOT));
  }

  static Split split(Toml root) {
    return root.choice("split", "columns", "columns", "rows").equals("rows")
        ? Split.ROWS
        : Split.COLUMNS;
  }

  private static void requireAbsent(Toml root, boolean unsuitable, String partner, String... keys) {
    for (String key : keys) {
      if (unsuitable && root.has(key)) {
        throw root.fault(key, "goes with " + partner + " only; leave it out");
      }
    }
  }

  /** Found only by the master, this would cost the owners their sums for nothing. */
  static void requireSolvable(Toml root, Analysis analysis, List<Declaration> owners) {
    Split split = analysis.split();
    Gram.expression(owners, split);
    if (analysis.kind() == Analysis.Kind.REGRESS) {
      new Terms(owners, analysis).design(analysis.target(), analysis.intercept());
      try {
        Gram.requireSolvable(owners, split, analysis.intercept(), analysis.ridge());
      } catch (BadInputException e) {
        throw root.fault("stats", "cannot be computed: " + e.getMessage());
      }
    } else if (Gram.rows(owners, split) < 2) {
      throw root.fault("stats", "cannot be computed from one row");
    }
  }

  /** Its keys and values in a job file, in one form for each meaning. */
  static Map<String, String> of(Analysis analysis) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("stats", Texts.quote(analysis.kind().name().toLowerCase(Locale.ROOT)));
    settings.put("split", Texts.quote(analysis.split().name().toLowerCase(Locale.ROOT)));
    if (analysis.kind() == Analysis.Kind.REGRESS || analysis.kind() == Analysis.Kind.LOGISTIC) {
      settings.put("target", Texts.quote(analysis.target()));
      settings.put("intercept", String.valueOf(analysis.intercept()));
      settings.put("ridge", JobFile.number(analysis.ridge()));
    }
    if (!analysis.weights().isEmpty()) {
      settings.put("weights", Texts.quote(analysis.weights()));
    }
    if (!analysis.by().isEmpty()) {
      settings.put("by", JobFile.list(analysis.by()));
    }
    if (analysis.kind() == Analysis.Kind.LOGISTIC) {
      settings.put("iterations", String.valueOf(analysis.maxIterations()));
    }
    Contrasts contrasts = analysis.contrasts();
    if (!contrasts.event().isEmpty()) {
      settings.put("event", Texts.quote(contrasts.event()));
    }
    contrasts
        .references()
        .forEach(
            (column, level) ->
                settings.put("reference." + JobFile.bare(column), Texts.quote(level)));
    return settings;
  }
}
