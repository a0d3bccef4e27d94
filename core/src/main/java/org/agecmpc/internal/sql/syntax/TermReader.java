package org.agecmpc.internal.sql.syntax;

import static org.agecmpc.internal.sql.syntax.SelectReader.orNone;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ExistsExpression;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import org.agecmpc.internal.sql.syntax.Term.Call;
import org.agecmpc.internal.sql.syntax.Term.Literal;
import org.jspecify.annotations.Nullable;

/**
 * Reads expressions from the library's tree. An operand must bind at least as tightly as SQL asks
 * of it, so a grouping on which dialects differ is refused.
 */
final class TermReader {
  static final int MOST_DEPTH = 100;
  private static final List<String> DATE_PARTS = List.of("year", "quarter", "month", "day");

  /** From the loosest to the tightest. */
  private enum Binding {
    OR,
    AND,
    NOT,
    TEST,
    SUM,
    PRODUCT,
    ATOM
  }

  private final Cursor words;
  private final java.util.function.Function<ParenthesedSelect, Select> subqueries;
  private int depth;

  TermReader(Cursor words, java.util.function.Function<ParenthesedSelect, Select> subqueries) {
    this.words = words;
    this.subqueries = subqueries;
  }

  Term read(@Nullable Expression expression) {
    return read(expression, Binding.OR);
  }

  private Term read(@Nullable Expression expression, Binding least) {
    if (expression == null) {
      throw words.unexpected();
    } else if (binding(expression).compareTo(least) < 0) {
      throw words.place().error("put this condition in brackets, to show where it ends");
    } else if (++depth > MOST_DEPTH) {
      throw words
          .place()
          .error(
              "an expression may be %s operators deep. Put parts of a long sum in brackets"
                  .formatted(MOST_DEPTH));
    }
    Term term = term(expression);
    depth--;
    return term;
  }

  private static Binding binding(Expression expression) {
    if (expression instanceof BinaryExpression binary) {
      return switch (operator(binary)) {
        case "or" -> Binding.OR;
        case "and" -> Binding.AND;
        case "+", "-" -> Binding.SUM;
        case "*", "/" -> Binding.PRODUCT;
        default -> Binding.TEST;
      };
    } else if (expression instanceof NotExpression
        || (expression instanceof ExistsExpression exists && exists.isNot())) {
      return Binding.NOT;
    }
    return expression instanceof Between
            || expression instanceof InExpression
            || expression instanceof IsNullExpression
            || expression instanceof IsBooleanExpression
        ? Binding.TEST
        : Binding.ATOM;
  }

  private static String operator(BinaryExpression binary) {
    return (binary instanceof LikeExpression like
            ? like.getLikeKeyWord().name()
            : binary.getStringExpression())
        .toLowerCase(Locale.ROOT);
  }

  private Term term(Expression expression) {
    Place place = words.place();
    if (expression instanceof Column column) {
      return nameOrConstant(column);
    } else if (expression instanceof NullValue) {
      return new Literal(words.take("null"), Literal.Kind.NULL, "");
    } else if (expression instanceof BooleanValue truth) {
      String text = Boolean.toString(truth.getValue());
      return new Literal(words.take(text), Literal.Kind.BOOLEAN, text);
    } else if (expression instanceof ParenthesedExpressionList<?> list) {
      if (list.size() != 1) {
        throw place.error("brackets hold one value here. Compare columns one by one, with AND");
      }
      return words.inBrackets(() -> read(list.get(0)));
    } else if (expression instanceof AndExpression || expression instanceof OrExpression) {
      return chain((BinaryExpression) expression);
    } else if (expression instanceof BinaryExpression binary) {
      return binary(binary);
    } else if (expression instanceof NotExpression not) {
      return new Call(words.take("not"), "not", List.of(read(not.getExpression(), Binding.NOT)));
    } else if (expression instanceof SignedExpression signed) {
      words.take(String.valueOf(signed.getSign()));
      Term operand = read(signed.getExpression(), Binding.ATOM);
      return signed.getSign() == '-' ? new Call(place, "negate", List.of(operand)) : operand;
    } else if (expression instanceof Between between) {
      return between(between);
    } else if (expression instanceof InExpression in) {
      return in(in);
    } else if (expression instanceof IsNullExpression test) {
      return is(test.getLeftExpression(), "null");
    } else if (expression instanceof IsBooleanExpression test) {
      return is(test.getLeftExpression(), Boolean.toString(test.isTrue()));
    } else if (expression instanceof CaseExpression choice) {
      return choice(choice);
    } else if (expression instanceof ExistsExpression exists
        && exists.getRightExpression() instanceof ParenthesedSelect query) {
      boolean not = exists.isNot() && words.skip("not");
      return negated(not, new Term.Exists(words.take("exists"), subqueries.apply(query)));
    } else if (expression instanceof Function call) {
      return call(orNone(call.getParameters()), orNone(call.getOrderByElements()), null);
    } else if (expression instanceof AnalyticExpression call) {
      return call(
          Stream.of(call.getExpression(), call.getOffset(), call.getDefaultValue())
              .filter(Objects::nonNull)
              .toList(),
          orNone(call.getFuncOrderBy()),
          call.getFilterExpression());
    } else if (expression instanceof net.sf.jsqlparser.statement.select.Select) {
      throw place.error(
          "a subquery cannot be a value. Join it in FROM on a key, or run it first and write its result here");
    }
    throw words.unexpected();
  }

  private Term nameOrConstant(Column column) {
    Place place = words.place();
    if (column.getTable() != null) {
      String table = words.name();
      words.take(".");
      Term name = new Term.Name(place, table, words.name());
      if (words.sees(".")) {
        throw place.error("tables have no schema. Write table.column");
      }
      return name;
    }
    Word word = words.word(column.getColumnName());
    return word.isName()
        ? new Term.Name(place, "", word.value())
        : new Literal(place, Literal.Kind.valueOf(word.kind().name()), word.value());
  }

  private Term chain(BinaryExpression last) {
    Deque<Expression> pending = new ArrayDeque<>(List.of(last));
    List<Term> operands = new ArrayList<>();
    Place place = words.place();
    while (!pending.isEmpty()) {
      Expression next = pending.pop();
      if (next instanceof BinaryExpression link && link.getClass() == last.getClass()) {
        pending.push(link.getRightExpression());
        pending.push(link.getLeftExpression());
      } else {
        if (!operands.isEmpty()) {
          words.take(operator(last));
        }
        operands.add(read(next, binding(last)));
      }
    }
    return new Call(place, operator(last), operands);
  }

  private Term binary(BinaryExpression binary) {
    Binding binding = binding(binary);
    Term left = read(binary.getLeftExpression(), binding == Binding.TEST ? Binding.SUM : binding);
    boolean not = binary instanceof LikeExpression && words.skip("not");
    Place place = words.take(operator(binary));
    Binding tighter =
        switch (binding) {
          case SUM -> Binding.PRODUCT;
          case PRODUCT -> Binding.ATOM;
          default -> Binding.SUM;
        };
    Term right = read(binary.getRightExpression(), tighter);
    return negated(not, new Call(place, operator(binary), List.of(left, right)));
  }

  private Term between(Between between) {
    Term value = read(between.getLeftExpression(), Binding.SUM);
    boolean not = words.skip("not");
    Place place = words.take("between");
    Term low = read(between.getBetweenExpressionStart(), Binding.SUM);
    words.take("and");
    Term high = read(between.getBetweenExpressionEnd(), Binding.SUM);
    return negated(not, new Call(place, "between", List.of(value, low, high)));
  }

  private Term in(InExpression in) {
    List<Term> operands = new ArrayList<>(List.of(read(in.getLeftExpression(), Binding.SUM)));
    boolean not = words.skip("not");
    Place place = words.take("in");
    if (in.getRightExpression() instanceof ParenthesedSelect) {
      throw place.error(
          "IN with a subquery is not supported. Write %sEXISTS (SELECT * FROM b WHERE b.id = a.id)"
              .formatted(not ? "NOT " : ""));
    }
    if (!(in.getRightExpression() instanceof ParenthesedExpressionList<?> list) || list.isEmpty()) {
      throw place.error(
          "IN takes a list in brackets, as in x IN (1, 2). To use its result, put all of that in brackets");
    }
    operands.addAll(words.inBrackets(() -> words.<Expression, Term>list(list, this::read)));
    return negated(not, new Call(place, "in", operands));
  }

  private Term is(Expression subject, String state) {
    Term value = read(subject, Binding.SUM);
    Place place = words.take("is");
    boolean not = words.skip("not");
    words.take(state);
    return negated(not, new Call(place, "is " + state, List.of(value)));
  }

  private Term choice(CaseExpression choice) {
    Place place = words.take("case");
    List<Term> operands = new ArrayList<>();
    if (choice.getSwitchExpression() != null) {
      operands.add(read(choice.getSwitchExpression()));
    }
    for (WhenClause branch : choice.getWhenClauses()) {
      words.take("when");
      operands.add(read(branch.getWhenExpression()));
      words.take("then");
      operands.add(read(branch.getThenExpression()));
    }
    if (words.skip("else")) {
      operands.add(read(choice.getElseExpression()));
    }
    words.take("end");
    return new Call(place, choice.getSwitchExpression() == null ? "case" : "case of", operands);
  }

  private Term call(
      List<? extends Expression> given, List<OrderByElement> order, @Nullable Expression filter) {
    Word name = words.peek();
    Place place = name.place();
    words.name();
    String function = name.lowerCase();
    if (name.kind() != Word.Kind.NAME
        || function.equals("negate")
        || Phrases.isReserved(function)
        || words.sees(".")) {
      throw place.error(
          name.written() + " is no function. Write a function's name alone, without quotes");
    }
    words.take("(");
    if (function.equals("extract")) {
      function =
          DATE_PARTS.stream()
              .filter(words::sees)
              .findFirst()
              .orElseThrow(() -> place.error("write extract(year FROM x)"));
      words.take(function, "from");
    }
    boolean aggregate = Term.Aggregate.FUNCTIONS.contains(function);
    if (!aggregate && (words.sees("distinct") || filter != null || !order.isEmpty())) {
      throw place.error(
          "%s is none of the supported aggregates: %s"
              .formatted(name.written(), String.join(", ", Term.Aggregate.FUNCTIONS)));
    }
    boolean distinct = words.skip("distinct");
    List<Term> arguments = List.of();
    if (function.equals("count") && !distinct && words.sees("*")) {
      words.take("*");
    } else if (given.stream().anyMatch(AllColumns.class::isInstance)
        || (aggregate && given.isEmpty())) {
      throw place.error("write count(*), or give %s a column".formatted(name.written()));
    } else {
      arguments =
          given.size() == 1
              ? List.of(onlyArgument(given.get(0)))
              : words.<Expression, Term>list(given, this::read);
    }
    if (function.equals("percentile_cont") || !order.isEmpty()) {
      arguments = quantile(name, arguments, order);
    }
    words.take(")");
    if (!aggregate) {
      return new Call(place, function, arguments);
    }
    Optional<Term> condition = Optional.empty();
    if (words.skip("filter")) {
      words.take("(", "where");
      condition = Optional.of(read(filter));
      words.take(")");
    }
    return new Term.Aggregate(place, function, distinct, arguments, condition);
  }

  /** The library may drop the brackets around a call's only argument. */
  private Term onlyArgument(Expression argument) {
    if (words.seesBracketsThatEndAList()) {
      Expression inner =
          argument instanceof ParenthesedExpressionList<?> list && list.size() == 1
              ? list.get(0)
              : argument;
      return words.inBrackets(() -> onlyArgument(inner));
    }
    return read(argument);
  }

  /** Reads up to the end of WITHIN GROUP's order, and gives the value and the fraction. */
  private List<Term> quantile(Word name, List<Term> arguments, List<OrderByElement> order) {
    if (!name.is("percentile_cont")) {
      throw name.place().error(name.written() + " takes no order. Take it out");
    }
    if (order.size() != 1
        || arguments.size() != 1
        || !words.sees(")")
        || !(arguments.get(0) instanceof Literal fraction)
        || fraction.kind() != Literal.Kind.NUMBER
        || new BigDecimal(fraction.text()).compareTo(BigDecimal.ONE) > 0) {
      throw name.place()
          .error(
              "write percentile_cont(0.25) WITHIN GROUP (ORDER BY x), with a number from 0 to 1");
    }
    words.take(")", "within", "group", "(", "order", "by");
    Term value = read(order.get(0).getExpression());
    if (words.skip("asc") || !words.skip("desc")) {
      return List.of(value, fraction);
    }
    String mirrored = BigDecimal.ONE.subtract(new BigDecimal(fraction.text())).toPlainString();
    return List.of(value, new Literal(fraction.place(), Literal.Kind.NUMBER, mirrored));
  }

  private static Term negated(boolean not, Term term) {
    return not ? new Call(term.place(), "not", List.of(term)) : term;
  }
}
