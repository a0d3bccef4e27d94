package org.agecmpc.internal.sql;

import java.util.List;

/** A table or a subquery: its rows, and its columns in order. */
record Derived(Frame frame, List<Named> columns) {
  /** One of its columns. */
  record Named(String name, Datum datum) {}
}
