package org.agecmpc.internal.sql.syntax;

import java.util.Locale;
import java.util.Optional;
import org.agecmpc.internal.sql.syntax.Word.Kind;

/** SQL that is known by a word or two and is not supported, with what to write instead. */
final class Unsupported {
  private static final String CAST =
      "Take it out: a column's type follows from its cells, / keeps the decimals, and a condition counts as 0 or 1. Write a date as DATE '2024-01-31', and cut decimals off with floor";
  private static final String ON_KEYS = "Write JOIN or LEFT JOIN, with ON a.id = b.id";
  private static final String EXISTS =
      "Write EXISTS or NOT EXISTS (SELECT * FROM b WHERE b.id = a.id)";
  private static final String WINDOW =
      "Aggregate in a subquery with GROUP BY the key, and join it on that key";
  private static final String LIMIT = "End the query with LIMIT 10";

  private Unsupported() {}

  static boolean isReserved(String word) {
    return insteadOf(word).isPresent();
  }

  /** Refuses a word that starts what is not supported. */
  static void refuse(Word before, Word word, Word after) {
    if (word.kind() != Kind.NAME && word.kind() != Kind.NUMBER && !word.isSyntax()) {
      return;
    }
    String what = word.written().toUpperCase(Locale.ROOT);
    Optional<String> function = insteadOfFunction(word.lowerCase());
    if (after.is("(") && function.isPresent()) {
      throw word.place()
          .error("there is no function %s. %s".formatted(word.written(), function.get()));
    }
    Optional<String> reserved = insteadOf(word.lowerCase());
    if (reserved.isPresent()) {
      throw word.place()
          .error(
              "%s is not supported. %s%s"
                  .formatted(
                      what,
                      reserved.get(),
                      word.isName()
                          ? ". If it is a name, write \"%s\"".formatted(word.written())
                          : ""));
    }
    Optional<String> problem = problem(before, word, after);
    if (problem.isPresent()) {
      throw word.place().error(problem.get());
    }
  }

  /** These are reserved, since one could pass for an alias or a column. */
  private static Optional<String> insteadOf(String word) {
    return Optional.ofNullable(
        switch (word) {
          case "right" -> "Swap the tables, and write LEFT JOIN";
          case "full" ->
              "Write a LEFT JOIN, and add the other table's unmatched rows with UNION ALL and NOT EXISTS";
          case "cross", "natural", "asof", "positional", "lateral", "straight_join" -> ON_KEYS;
          case "semi", "anti", "except", "intersect", "minus", "any", "some" -> EXISTS;
          case "over", "window", "qualify" ->
              WINDOW + ". For a share of all rows, write count(*) FILTER (WHERE ...) / count(*)";
          case "fetch" -> LIMIT;
          case "escape" -> "List the texts with IN ('a_b', 'c%')";
          case "collate" -> "Compare without regard to case with ILIKE";
          case "similar", "glob", "regexp", "rlike" -> "Write LIKE, with % and _";
          case "isnull", "notnull" -> "Write IS NULL, IS NOT NULL or COALESCE";
          case "symmetric", "asymmetric" -> "Write BETWEEN with the lower bound first";
          case "recursive", "materialized" ->
              "Write WITH name AS (SELECT ...), where each entry uses only earlier ones";
          case "into" -> "Take the clause out, and save the result that you get";
          case "for", "tablesample" -> "Take the clause out";
          case "pivot", "unpivot" -> "Write an aggregate with FILTER (WHERE ...) for each column";
          case "current_date", "current_timestamp", "current_time" ->
              "Write the day itself, as in DATE '2024-01-31'";
          case "cast", "try_cast", "::" -> CAST;
          default -> null;
        });
  }

  /** Well-known functions of other dialects. Their names stay free for columns. */
  private static Optional<String> insteadOfFunction(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "date_trunc",
              "datetrunc",
              "strftime",
              "to_char",
              "date_format",
              "date_part",
              "datepart" ->
              "Write year(day), quarter(day) or month(day), and group by several of them";
          case "datediff", "timestampdiff", "age", "julianday", "months_between" ->
              "Write b - a for days, or date_diff('month', a, b), which counts the starts of months or years between them";
          case "dateadd", "date_add", "date_sub", "add_months" -> "Write day + INTERVAL 3 MONTH";
          case "now", "today", "getdate", "curdate", "to_date", "date" ->
              "Write a day as DATE '2024-01-31', and a column of dates as it is";
          case "if", "iif", "iff", "decode" -> "Write CASE WHEN ... THEN ... ELSE ... END";
          case "ifnull", "nvl" -> "Write coalesce";
          case "count_if", "countif" -> "Write count(*) FILTER (WHERE ...)";
          case "left", "right", "substr", "substring", "starts_with", "contains" ->
              "Write code LIKE 'E11%', and make groups of such conditions with CASE";
          case "upper" -> "Write lower, or ILIKE";
          case "concat" -> "Group by each of the columns";
          case "ceiling" -> "Write ceil";
          case "pow", "power" -> "Write x * x";
          case "sqrt", "ln", "log", "log10", "exp" ->
              "Select the aggregates, and apply it to the result. For rows, an owner can add such a column";
          case "corr", "covar_samp", "covar_pop", "regr_slope" ->
              "Compute it from avg(x * y), avg(x), avg(y) and stddev_pop, or use cmpc stats or cmpc fit";
          case "mode", "string_agg", "group_concat", "listagg", "array_agg" ->
              "Group by the column, and select count(*)";
          case "rollup", "cube" -> "Run a query for each grouping";
          default -> null;
        });
  }

  private static Optional<String> problem(Word before, Word word, Word after) {
    String problem = null;
    if (word.is("union") && !after.is("all")) {
      problem =
          "UNION without ALL is not supported. Write UNION ALL, and count people with count(DISTINCT id)";
    } else if (word.is("all") && !before.is("union")) {
      problem =
          "ALL is supported only after UNION. Take it out, or list the columns that it stands for";
    } else if (word.is("distinct") && (before.is("is") || before.is("not"))) {
      problem = "IS DISTINCT FROM is not supported. Write = or <>, and IS NULL for the nulls";
    } else if (word.is("distinct") && after.is("on")) {
      problem = "DISTINCT ON is not supported. " + WINDOW;
    } else if (word.is("top")
        && before.is("select")
        && (after.kind() == Kind.NUMBER || after.is("("))) {
      problem = "TOP is not supported. " + LIMIT;
    } else if (before.is("limit") && word.kind() == Kind.NUMBER && after.is(",")) {
      problem = "LIMIT takes one number. Write LIMIT 10 OFFSET 20";
    } else if (word.is("grouping") && after.is("sets")) {
      problem = "GROUPING SETS is not supported. Run a query for each grouping";
    } else if (word.is("values") && after.is("(")) {
      problem = "VALUES is not supported. Give the rows as a table, or write IN or CASE";
    } else if (before.is("*") && (word.is("exclude") || word.is("replace")) && !after.is("from")) {
      problem = "* with EXCLUDE or REPLACE is not supported. List the columns";
    } else if (word.isName() && after.kind() == Kind.TEXT && !Phrases.isReserved(word.value())) {
      problem =
          "a text cannot follow %s. Write a text as 'text', a date as DATE '2024-01-31', and an alias as AS \"name\""
              .formatted(word.written());
    }
    return Optional.ofNullable(problem);
  }
}
