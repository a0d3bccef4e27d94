package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.stats.Gram;
import org.jspecify.annotations.Nullable;

/**
 * The statistics that a job asks for in place of an expression.
 *
 * @param kind covariance, correlation or regress
 * @param target the column that regress fits, or empty
 */
public record Analysis(
    String kind, Split split, String target, boolean intercept, BigDecimal ridge) {
  static @Nullable Analysis parse(Toml root, List<Declaration> owners) {
    String kind = root.has("stats") ? root.string("stats") : null;
    if (kind != null && !List.of("covariance", "correlation", "regress").contains(kind)) {
      throw root.fault("stats", "must be \"covariance\", \"correlation\" or \"regress\"");
    }
    boolean regress = "regress".equals(kind);
    for (String setting : List.of("target", "intercept", "ridge")) {
      if (!regress && root.has(setting)) {
        throw root.fault(setting, "goes with stats = \"regress\" only; leave it out");
      }
    }
    if (kind == null) {
      if (root.has("split")) {
        throw root.fault("split", "goes with stats only; leave it out");
      }
      return null;
    }
    if (root.has("public")) {
      throw root.fault("public", "goes with compute only; leave it out");
    }
    Split split =
        switch (root.has("split") ? root.string("split") : "columns") {
          case "columns" -> Split.COLUMNS;
          case "rows" -> Split.ROWS;
          default -> throw root.fault("split", "must be \"columns\" or \"rows\"");
        };
    if (split == Split.ROWS && root.has("key")) {
      throw root.fault("key", "lines up the rows of a split by columns; leave it out");
    }
    BigDecimal ridge =
        root.has("ridge") ? root.asNumber("ridge", root.value("ridge")) : BigDecimal.ZERO;
    if (ridge.signum() < 0) {
      throw root.fault("ridge", "cannot be negative");
    }
    String target = regress ? root.string("target") : "";
    boolean intercept = root.flag("intercept", true);
    if (regress) {
      Gram.find(Gram.names(owners, split), target);
      // Found only by the master, this would cost the owners their sums for nothing.
      try {
        Gram.requireSolvable(owners, split, intercept, ridge);
      } catch (BadInputException e) {
        throw root.fault("stats", "cannot be computed: " + e.getMessage());
      }
    } else if (Gram.rows(owners, split) < 2) {
      throw root.fault("stats", "cannot be computed from one row");
    }
    return new Analysis(kind, split, target, intercept, ridge);
  }

  String expression(List<Declaration> owners) {
    return Gram.expression(owners, split);
  }

  /** Its keys and values in a job file, in one form for each meaning. */
  Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("stats", Texts.quote(kind));
    settings.put("split", Texts.quote(split.name().toLowerCase(Locale.ROOT)));
    if (kind.equals("regress")) {
      settings.put("target", Texts.quote(target));
      settings.put("intercept", String.valueOf(intercept));
      settings.put("ridge", JobFile.number(ridge));
    }
    return settings;
  }
}
