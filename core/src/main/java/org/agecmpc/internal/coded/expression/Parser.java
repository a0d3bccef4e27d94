package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.expression.Expr.Shape;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Rows;

/**
 * Parses an expression in MATLAB's notation.
 *
 * <pre>
 * whole   = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | ".*" | "/") signed}
 * signed  = {"+" | "-"} primary {"'" | ("^" | ".^") integer}
 * primary = number | name | "ones(" integer "," integer ")" | "eye(" integer ")"
 *         | ("relu" | "argmax") "(" whole ")" | "round(" whole "," integer ")"
 *         | "(" whole ")" | "[" row {";" row} "]"
 * row     = whole {"," whole}
 * </pre>
 */
public final class Parser {
  static final int MAX_LENGTH = 10_000;
  static final int MAX_DEPTH = 50;
  private static final List<String> FUNCTIONS = List.of("relu", "round", "argmax");
  private static final Pattern STEP =
      Pattern.compile(
          "[<>]|[=!]=|(?<![\\p{L}\\d_])("
              + String.join("|", FUNCTIONS)
              + ")\\p{javaWhitespace}*\\(");

  private final Text text;
  private final Operators operators;
  private final Map<String, Shape> shapes;
  private final Set<String> used = new HashSet<>();
  private int depth;

  private Parser(String source, Map<String, Shape> shapes) {
    this.text = new Text(source);
    this.operators = new Operators(text);
    this.shapes = shapes;
  }

  /** Whether an expression is free of every {@link Expr.Step}, which takes no shapes to tell. */
  public static boolean isPolynomial(String source) {
    return !STEP.matcher(source).find();
  }

  /** Parses an expression of some private inputs and public matrices, all of which it must use. */
  public static Expr parse(String source, List<Declaration> inputs, Map<String, Matrix> known) {
    return parse(source, Names.shapes(inputs, known));
  }

  private static Expr parse(String source, Map<String, Shape> shapes) {
    if (source.length() > MAX_LENGTH) {
      throw new BadInputException(
          "the expression has " + source.length() + " characters, but the limit is " + MAX_LENGTH);
    }
    Parser parser = new Parser(source, shapes);
    Expr root = parser.whole();
    if (!parser.text.atEnd()) {
      throw parser.text.fault(parser.text.position(), "expected an operator, such as * or +");
    }
    for (String name : shapes.keySet()) {
      if (!parser.used.contains(name)) {
        throw new BadInputException(
            "the expression does not use \"" + name + "\"; use it, or leave it out");
      }
    }
    return root;
  }

  private Expr whole() {
    Expr left = sum();
    int at = text.position();
    Optional<Comparison> comparison = comparison();
    if (comparison.isEmpty()) {
      if (text.take("=")) {
        throw text.fault(at, "write == to compare");
      }
      return left;
    }
    Expr compared = operators.compare(at, left, comparison.get(), sum());
    int next = text.position();
    if (comparison().isPresent()) {
      throw text.fault(
          next, "comparisons cannot be chained; write (A < B) .* (B < C) for both to hold");
    }
    return compared;
  }

  private Optional<Comparison> comparison() {
    for (Comparison comparison : Comparison.values()) {
      if (text.take(comparison.symbol)) {
        return Optional.of(comparison);
      }
    }
    return Optional.empty();
  }

  private Expr function(int at, String name) {
    Expr operand = whole();
    int decimals = 0;
    if (name.equals("round")) {
      text.expect(",", " and the number of decimals, as in round(A, 2)");
      decimals = integer(0, Rows.MAX_SCALE);
    }
    text.expect(")", " or an operator");
    return switch (name) {
      case "relu" -> operators.relu(at, operand);
      case "round" -> operators.round(at, operand, decimals);
      default -> operators.argmax(at, operand);
    };
  }

  private Expr sum() {
    if (++depth > MAX_DEPTH) {
      throw text.fault(text.position(), "brackets may nest at most " + MAX_DEPTH + " deep");
    }
    Expr value = product();
    for (int at = text.position(); ; at = text.position()) {
      if (text.take("+")) {
        value = operators.add(at, value, product());
      } else if (text.take("-")) {
        value = operators.add(at, value, operators.negate(at, product()));
      } else {
        depth--;
        return value;
      }
    }
  }

  private Expr product() {
    Expr value = signed();
    for (int at = text.position(); ; at = text.position()) {
      boolean entrywise = text.take(".*");
      if (entrywise || text.take("*")) {
        value = operators.multiply(at, value, signed(), entrywise);
      } else if (text.take("/")) {
        value = operators.divide(at, value, signed());
      } else {
        return value;
      }
    }
  }

  private Expr signed() {
    int start = text.position();
    boolean negative = false;
    for (boolean minus; (minus = text.take("-")) || text.take("+"); ) {
      negative ^= minus;
    }
    Expr value = primary();
    for (int at = text.position(); ; at = text.position()) {
      boolean entrywise = text.take(".^");
      if (entrywise || text.take("^")) {
        value = operators.power(at, value, integer(0, Operators.MAX_POWER), entrywise);
      } else if (text.take("'") || text.take("ᵀ") || text.take("’")) {
        value = operators.transpose(at, value);
      } else {
        return negative ? operators.negate(start, value) : value;
      }
    }
  }

  private Expr primary() {
    int at = text.position();
    if (text.take("(")) {
      Expr inner = whole();
      text.expect(")", " or an operator");
      return inner;
    }
    if (text.take("[")) {
      Expr stack = stack(true);
      text.expect("]", ", or a comma between columns, or a semicolon between rows");
      return stack;
    }
    String number = text.number();
    if (number.isEmpty()) {
      return named(at, text.name());
    }
    try {
      return operators.scalar(at, new BigDecimal(number));
    } catch (NumberFormatException | ArithmeticException e) {
      throw text.fault(at, "this number's exponent is too large");
    }
  }

  private Expr stack(boolean vertical) {
    Expr value = vertical ? stack(false) : whole();
    for (int at = text.position(); text.take(vertical ? ";" : ","); at = text.position()) {
      value = operators.stack(at, value, vertical ? stack(false) : whole(), vertical);
    }
    return value;
  }

  private Expr named(int at, String name) {
    if (name.isEmpty()) {
      throw text.fault(at, "expected a matrix, a number or a bracket");
    }
    // Without a bracket after it, a function's name is that of an input.
    if (FUNCTIONS.contains(name) && text.take("(")) {
      return function(at, name);
    }
    boolean ones = name.equals("ones");
    if ((ones || name.equals("eye")) && text.take("(")) {
      int rows = integer(1, Declaration.MAX_ROWS);
      if (ones) {
        text.expect(",", " and the number of columns");
      }
      Shape shape = new Shape(rows, ones ? integer(1, Declaration.MAX_ROWS) : rows);
      text.expect(")", "");
      return ones ? new Expr.Ones(shape) : new Expr.Identity(shape);
    }
    Shape shape = shapes.get(name);
    if (shape == null) {
      throw text.fault(
          at,
          "there is no input named "
              + name
              + "; the inputs are "
              + String.join(", ", shapes.keySet()));
    }
    used.add(name);
    return new Expr.Name(shape, name);
  }

  private int integer(int least, int most) {
    int at = text.position();
    String digits = text.number();
    try {
      int value = Integer.parseInt(digits);
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw text.fault(at, "expected a whole number from " + least + " to " + most);
    }
    throw text.fault(at, digits + " is outside the limits of " + least + " to " + most);
  }
}
