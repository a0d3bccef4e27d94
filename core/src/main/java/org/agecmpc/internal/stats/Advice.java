package org.agecmpc.internal.stats;

/** How a message words the way out, since only one command has flags for columns and a ridge. */
public enum Advice {
  /** For {@code cmpc stats}. */
  FLAGS(" with --columns", "pass --ridge"),

  /** For job files and the API. */
  PLAIN("", "set a ridge");

  final String withColumns;
  final String useRidge;

  Advice(String withColumns, String useRidge) {
    this.withColumns = withColumns;
    this.useRidge = useRidge;
  }
}
