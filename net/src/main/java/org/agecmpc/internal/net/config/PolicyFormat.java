package org.agecmpc.internal.net.config;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.mpc.Epsilon;

/** The [policy] of a data set's file. */
final class PolicyFormat {

  private static final int USUAL_MIN_COUNT = 5;
  private static final int MAX_MIN_COUNT = 1000;
  private static final int MAX_ROWS_PER_KEY = 1_000_000;
  private static final int MAX_LISTED = 100;
  private static final int LONGEST_EXPRESSION = 2000;

  private PolicyFormat() {}

  static Policy parse(Toml root, DatasetSchema schema) {
    if (root.has("policy") && !(root.value("policy") instanceof Toml)) {
      throw root.fault("policy", "must be a section, under the line [policy]");
    }
    Toml section = root.table("policy");

    section.allow(
        "analysts, allow, expressions, with, min-count, min-sources, queries, expires, epsilon, rows-per-key");
    if (section.has("analysts") && section.strings("analysts").isEmpty()) {
      throw section.fault(
          "analysts", "is empty; name who may ask, or leave it out for every master");
    }
    return new Policy(
        section.has("analysts") ? sorted(SchemaFormat.parties(section, "analysts")) : List.of(),
        kinds(section),
        expressions(section),
        others(section),
        section.integer("min-count", 1, MAX_MIN_COUNT, USUAL_MIN_COUNT),
        minSources(section, schema.sources().size()),
        section.has("queries")
            ? OptionalInt.of(section.integer("queries", 0, Policy.MAX_QUERIES, 0))
            : OptionalInt.empty(),
        expiry(section),
        epsilon(section, schema),
        rowsPerKey(section, schema));
  }

  /** Whether a data set's file states a budget, which pads its rows. */
  static boolean hasEpsilon(Toml root) {
    return root.has("policy")
        && root.value("policy") instanceof Toml policy
        && policy.has("epsilon");
  }

  private static Optional<Epsilon> epsilon(Toml section, DatasetSchema schema) {
    if (!section.has("epsilon")) {
      return Optional.empty();
    }
    if (!schema.padded()) {
      throw section.fault(
          "epsilon",
          "would hide nobody, with pad = false, which makes the exact number of rows public; leave that out");
    }
    String total = section.asNumber("epsilon", section.value("epsilon")).toString();
    try {
      return Optional.of(Epsilon.parse(total));
    } catch (BadInputException e) {
      throw section.fault("epsilon", Epsilon.RULE);
    }
  }

  private static OptionalInt rowsPerKey(Toml section, DatasetSchema schema) {
    if (!section.has("rows-per-key")) {
      return OptionalInt.empty();
    } else if (!section.has("epsilon")) {
      throw section.fault(
          "rows-per-key",
          "limits what noise must hide, so it needs epsilon; add that, or leave it out. The key's rows-per-value limits the rows that you publish");
    } else if (schema.keys().isEmpty()) {
      throw section.fault(
          "rows-per-key",
          "needs a key that identifies people; without one each row is a person, so leave it out");
    }
    return OptionalInt.of(section.integer("rows-per-key", 1, MAX_ROWS_PER_KEY, 1));
  }

  private static OptionalInt minSources(Toml section, int sources) {
    int fewest = section.integer("min-sources", 1, SchemaFormat.MAX_SOURCES, sources);
    if (fewest > sources) {
      throw section.fault(
          "min-sources",
          "is above the number of sources, " + sources + "; lower it, or name more sources");
    }
    return fewest == sources ? OptionalInt.empty() : OptionalInt.of(fewest);
  }

  private static Set<Policy.Kind> kinds(Toml section) {
    Set<Policy.Kind> kinds = EnumSet.noneOf(Policy.Kind.class);
    for (String word : section.strings("allow")) {
      kinds.add(
          Stream.of(Policy.Kind.values())
              .filter(kind -> word(kind).equals(word))
              .findFirst()
              .orElseThrow(() -> section.fault("allow", "may list only \"tables\" and \"fits\"")));
    }
    return kinds;
  }

  private static List<String> expressions(Toml section) {
    List<String> expressions = new ArrayList<>();
    for (String typed : listed(section, "expressions")) {
      String expression = JobFile.withoutSpaces(typed);
      if (expression.isEmpty()
          || expression.length() > LONGEST_EXPRESSION
          || !StandardCharsets.UTF_8.newEncoder().canEncode(expression)) {
        throw section.fault(
            "expressions", "must each have from 1 to " + LONGEST_EXPRESSION + " characters");
      }
      expressions.add(Normalizer.normalize(expression, Normalizer.Form.NFC));
    }
    return sorted(expressions);
  }

  private static List<String> others(Toml section) {
    List<String> names = listed(section, "with");
    if (!names.stream().allMatch(SchemaFormat::isName)) {
      throw section.fault(
          "with", "must be names of data sets, without @, each in quotes of its own");
    }
    return sorted(names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList());
  }

  private static List<String> listed(Toml section, String setting) {
    List<String> texts = section.strings(setting);
    if (texts.size() > MAX_LISTED) {
      throw section.fault(setting, "is past the limit of " + MAX_LISTED + " entries");
    }
    return texts;
  }

  private static Optional<LocalDate> expiry(Toml section) {
    if (!section.has("expires")) {
      return Optional.empty();
    }
    String rule = "must be a day, written as in expires = 2030-12-31";
    if (!(section.value("expires") instanceof String day)
        || !day.matches("[0-9]{4}-[0-9]{2}-[0-9]{2}")) {
      throw section.fault("expires", rule);
    }
    try {
      return Optional.of(LocalDate.parse(day));
    } catch (DateTimeParseException e) {
      throw section.fault("expires", rule);
    }
  }

  private static List<String> sorted(List<String> texts) {
    return List.copyOf(new TreeSet<>(texts));
  }

  private static String word(Policy.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  static String text(Policy policy) {
    StringBuilder text = new StringBuilder("\n[policy]\n");
    text.append(line("analysts", policy.analysts()));
    text.append(line("allow", policy.allow().stream().sorted().map(PolicyFormat::word).toList()));
    text.append(line("expressions", policy.expressions()));
    text.append(line("with", policy.with()));
    text.append("min-count = " + policy.minCount() + "\n");
    policy.minSources().ifPresent(count -> text.append("min-sources = " + count + "\n"));
    policy.queries().ifPresent(count -> text.append("queries = " + count + "\n"));
    policy.expires().ifPresent(day -> text.append("expires = " + day + "\n"));
    policy.epsilon().ifPresent(total -> text.append("epsilon = " + total + "\n"));
    policy.rowsPerKey().ifPresent(rows -> text.append("rows-per-key = " + rows + "\n"));
    return text.toString();
  }

  private static String line(String setting, List<String> texts) {
    return texts.isEmpty() ? "" : setting + " = " + JobFile.list(texts) + "\n";
  }
}
