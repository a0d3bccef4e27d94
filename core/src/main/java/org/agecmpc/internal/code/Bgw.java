package org.agecmpc.internal.code;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;

/** Shamir shares of whole inputs, multiplied as by Ben-Or, Goldwasser and Wigderson. */
final class Bgw implements Scheme {
  static final String NAME = "bgw";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Exchange exchange() {
    return Exchange.RESHARE;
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
