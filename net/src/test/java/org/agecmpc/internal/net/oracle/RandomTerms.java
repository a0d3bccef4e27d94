package org.agecmpc.internal.net.oracle;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Random expressions over some columns. What stands in braces is for DuckDB alone, where its types
 * would differ from exact numbers and plain dates.
 */
record RandomTerms(Random random, List<Value> columns) {
  /** A level is a number with a public list of values, and a mean is rounded in both engines. */
  enum Sort {
    NUMBER,
    LEVEL,
    MEAN,
    DATE,
    TEXT,
    BOOLEAN
  }

  record Value(String sql, Sort type) {}

  private static final Pattern HOLE = Pattern.compile("<(\\w)>");

  /**
   * One of some texts, with its holes filled: number, date, text, condition, comparison, constant.
   */
  private String fill(int depth, String... texts) {
    return HOLE.matcher(pick(texts))
        .replaceAll(
            hole ->
                switch (hole.group(1)) {
                  case "n" -> number(depth - 1);
                  case "d" -> date(depth - 1);
                  case "t" -> text(depth - 1);
                  case "c" -> condition(depth - 1);
                  case "o" -> pick("=", "<>", "!=", "<", "<=", ">", ">=");
                  case "i" -> Integer.toString(random.nextInt(-2, 5));
                  case "p" -> pick("'a%'", "'%b%'", "'_'", "'b_'", "'%''%'", "'%'", "'A_'");
                  default -> textConstant();
                });
  }

  String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String leaf(Supplier<String> constant, Sort... types) {
    List<Value> own =
        columns.stream().filter(column -> List.of(types).contains(column.type)).toList();
    return own.isEmpty() || random.nextInt(8) == 0
        ? constant.get()
        : own.get(random.nextInt(own.size())).sql;
  }

  private boolean stops(int depth) {
    return depth <= 0 || random.nextInt(3) == 0;
  }

  private String textConstant() {
    return "'" + pick(SampleTable.TEXTS.toArray(String[]::new)).replace("'", "''") + "'";
  }

  String of(Sort type, int depth) {
    return switch (type) {
      case NUMBER -> number(depth);
      case LEVEL -> level(depth);
      case MEAN -> leaf(() -> number(depth), Sort.MEAN);
      case DATE -> date(depth);
      case TEXT -> text(depth);
      case BOOLEAN -> "(" + condition(depth) + ")";
    };
  }

  String number(int depth) {
    if (stops(depth)) {
      return leaf(
          () -> pick("0", "1", "2", "(-3)", "0.5", "1.25", "1000"), Sort.NUMBER, Sort.LEVEL);
    }
    return fill(
        depth,
        "(<n> + <n>)",
        "(<n> - <n> - <n>)",
        "(<n> + <n> * <n>)",
        "<n> * <n>",
        "(- <n>)",
        "(<d> - <d>)",
        "CASE WHEN <c> THEN <n> ELSE <n> END",
        "CASE WHEN <c> THEN <n> WHEN <c> THEN <n> END",
        "CASE <t> WHEN <s> THEN <n> ELSE <i> END",
        "coalesce(<n>, <n>)",
        "coalesce(<n>, NULL, 0)",
        "nullif(<n>, <n>)",
        "abs(<n>)",
        "greatest(<n>, <n>)",
        "least(<n>, <n>, <n>)",
        fill(
            depth,
            "round(<n>){::BIGINT}",
            "round(<n>, 1)",
            "round(<n> * 1.0, -1){::BIGINT}",
            "floor(<n> * 1.0){::BIGINT}",
            "ceil(<n> * 0.5){::BIGINT}"),
        fill(depth, "extract(year FROM <d>)", "month(<d>)", "day(<d>)", "quarter(<d>)"),
        fill(
            depth,
            "date_diff('day', <d>, <d>)",
            "date_diff('month', <d>, <d>)",
            "date_diff('year', <d>, <d>)"));
  }

  private String level(int depth) {
    return stops(depth) && columns.stream().anyMatch(column -> column.type == Sort.LEVEL)
        ? leaf(() -> "(1 + 1)", Sort.LEVEL)
        : fill(
            depth,
            "CASE WHEN <c> THEN 1 WHEN <c> THEN -2.5 END",
            "CASE WHEN <c> THEN 1 ELSE 0 END");
  }

  private String date(int depth) {
    if (stops(depth)) {
      return leaf(() -> "DATE '" + pick(SampleTable.DAYS.toArray(String[]::new)) + "'", Sort.DATE);
    }
    return fill(
        depth,
        "(<d> + INTERVAL '<i>' MONTH){::DATE}",
        "(<d> - INTERVAL 1 YEAR){::DATE}",
        "(<d> + INTERVAL '30 days'){::DATE}",
        "(<d> - INTERVAL '<i>' WEEK){::DATE}",
        "(<d> + <i>)",
        "coalesce(<d>, <d>)",
        "greatest(<d>, <d>)",
        "CASE WHEN <c> THEN <d> ELSE <d> END");
  }

  private String text(int depth) {
    return stops(depth)
        ? leaf(this::textConstant, Sort.TEXT)
        : fill(
            depth,
            "coalesce(<t>, 'none')",
            "lower(<t>)",
            "nullif(<t>, <s>)",
            "CASE WHEN <c> THEN 'low' WHEN <c> THEN <t> END",
            "CASE WHEN <n> < 1 THEN 'low' ELSE 'high' END");
  }

  String condition(int depth) {
    if (depth > 0 && random.nextInt(3) == 0) {
      return fill(
          depth,
          "<c> AND <c>",
          "<c> OR <c>",
          "(<c> OR <c>)",
          "NOT <c>",
          "NOT (<c> AND <c>)",
          "(<c>) IS NOT TRUE",
          "(<c>) IS FALSE",
          "(<c>) IS NULL",
          "(<c>) <o> (<c>)",
          "coalesce(<c>, <c>)");
    }
    return switch (random.nextInt(9)) {
      case 0 -> leaf(() -> pick("TRUE", "FALSE", "NULL{::BOOLEAN}"), Sort.BOOLEAN);
      case 1 -> leaf(() -> "1", Sort.MEAN, Sort.NUMBER) + pick(" < ", " >= ") + "0.3771";
      case 2 -> leaf(() -> "NULL", Sort.values()) + pick(" IS NULL", " IS NOT NULL");
      case 3, 4 ->
          fill(
              depth,
              "<t> <o> <t>",
              "<t> = <s>",
              "<t> IN (<s>, <s>)",
              "<t> NOT IN (<s>, <t>)",
              "<t> LIKE <p>",
              "<t> NOT LIKE <p>",
              "<t> ILIKE <p>");
      case 5 -> fill(depth, "<d> <o> <d>", "<d> BETWEEN <d> AND <d>", "<d> > '2023-02-28'");
      default ->
          fill(
              depth,
              "<n> <o> <n>",
              "<n> <o> <n>",
              "<n> <o> <i>",
              "<n> BETWEEN <i> AND <n>",
              "<n> NOT BETWEEN <n> AND <n>",
              "<n> IN (<i>, 2, <n>)",
              "<n> NOT IN (<i>, NULL)");
    };
  }
}
