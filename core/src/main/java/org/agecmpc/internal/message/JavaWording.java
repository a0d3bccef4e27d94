package org.agecmpc.internal.message;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The settings as a caller of the Java API writes them. */
public final class JavaWording implements Wording {
  @Override
  public Optional<String> spell(Setting setting, @Nullable String value) {
    String given = Objects.requireNonNullElse(value, "");
    ForColumn own = setting.forColumn(value);
    String forColumn =
        own == null ? "" : ForColumn.literal(own.column()) + ", " + own.listed(ForColumn::literal);
    return Optional.ofNullable(
        switch (setting) {
          case ALLOW_UNPROVEN -> "Options.withInsecureUnprovenPlans()";
          case CATEGORIES -> "Options.withCategories";
          case DATE_ORDER -> method("withDateOrder", given.isEmpty() ? "" : '"' + given + '"');
          case DECIMALS -> method("withDecimals", given);
          case GAP -> method("withGap", given);
          case JOIN -> "Options.withJoin()";
          case KEY -> "Options.withKeyCheck()";
          case KEYS ->
              switch (given) {
                case "exact" -> "Options.withExactJoin()";
                case "numbers" -> "Options.withNumericJoin()";
                default -> "Options.withJoin()";
              };
          case LEVELS_AS -> method("withLevelsAs", forColumn);
          case MIN_COUNT -> method("withMinCount", given);
          case MISSING -> given.equals("drop") ? "Options.withMissingDropped()" : "a " + given;
          case MODULUS -> method("withModulus", given);
          case NA_IN -> method("withMissingIn", forColumn);
          case REPEATS -> "Options.withRepeatingInput";
          case RIDGE -> "a ridge";
          case SCHEME -> method("withScheme", given.isEmpty() ? "" : '"' + given + '"');
          case SPLIT -> "Split." + given.toUpperCase(Locale.ROOT);
          case VERIFY -> "Options.withVerification()";
          case COLUMNS, NA -> null;
        });
  }

  @Override
  public String verb(Setting setting) {
    return setting == Setting.RIDGE ? "set" : "use";
  }

  private static String method(String name, String argument) {
    return "Options." + name + (argument.isEmpty() ? "" : "(" + argument + ")");
  }
}
