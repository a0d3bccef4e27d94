package org.agecmpc.internal.sql.syntax;

import org.agecmpc.BadInputException;

/** Where something stands in a query's text, counted from 1. */
public record Place(int line, int column) {
  /** The error for what stands here. */
  public BadInputException error(String problem) {
    return new BadInputException(say(problem));
  }

  /** A message about what stands here. */
  public String say(String message) {
    return "line %s, column %s: %s".formatted(line, column, message);
  }
}
