package org.agecmpc.internal.coded.expression;

/** How two numbers may compare. A symbol comes before any that it starts with. */
public enum Comparison {
  AT_MOST("<="),
  AT_LEAST(">="),
  LESS("<"),
  GREATER(">"),
  EQUAL("=="),
  UNEQUAL("!=");

  final String symbol;

  Comparison(String symbol) {
    this.symbol = symbol;
  }

  /** Whether it holds of two numbers whose difference has this sign. */
  public boolean holds(int sign) {
    return switch (this) {
      case AT_MOST -> sign <= 0;
      case AT_LEAST -> sign >= 0;
      case LESS -> sign < 0;
      case GREATER -> sign > 0;
      case EQUAL -> sign == 0;
      case UNEQUAL -> sign != 0;
    };
  }
}
