package org.agecmpc.internal.coded.code.scheme;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/** A family of degree tables. To add one, extend this and list it in {@link Schemes}. */
public abstract class Scheme {
  /** One table of a scheme, with its gap λ where the scheme has one. */
  public record Variant(DegreeTable table, OptionalInt gap) {
    Variant(DegreeTable table) {
      this(table, OptionalInt.empty());
    }
  }

  private final String name;
  private final Exchange exchange;

  Scheme(String name, Exchange exchange) {
    this.name = name;
    this.exchange = exchange;
  }

  public final String name() {
    return name;
  }

  /** Returns the exchange that the scheme was published with. */
  public final Exchange exchange() {
    return exchange;
  }

  /** Returns the tables to choose from. Among equals the planner takes the first. */
  public abstract List<Variant> variants(Shape shape, SearchBounds bounds);

  /** Returns the number of workers by the literature's formula for z ≥ 1, if there is one. */
  public abstract OptionalInt published(Shape shape);
}
