package org.agecmpc.internal.coded.code.scheme;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/** Shamir shares of whole inputs, multiplied as by Ben-Or, Goldwasser and Wigderson. */
public final class Bgw extends Scheme {
  public static final String NAME = "bgw";

  Bgw() {
    super(NAME, Exchange.RESHARE);
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    return shape.s() == 1 && shape.t() == 1 ? List.of(new Variant(Age.table(shape, 0))) : List.of();
  }

  @Override
  public OptionalInt published(Shape shape) {
    return OptionalInt.of(2 * shape.z() + 1);
  }
}
