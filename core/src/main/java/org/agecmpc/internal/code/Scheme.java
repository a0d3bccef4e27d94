package org.agecmpc.internal.code;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;

/** A family of degree tables. To add one, implement this and list it in {@link Schemes}. */
interface Scheme {
  /** One table of a scheme, with its gap λ where the scheme has one. */
  record Variant(DegreeTable table, OptionalInt gap) {
    Variant(DegreeTable table) {
      this(table, OptionalInt.empty());
    }
  }

  String name();

  /** Returns the exchange that the scheme was published with. */
  Exchange exchange();

  /** Returns the tables to choose from. Among equals the planner takes the first. */
  List<Variant> variants(Shape shape, SearchBounds bounds);

  /** Returns the number of workers by the literature's formula for z ≥ 1, if there is one. */
  OptionalInt published(Shape shape);
}
