package org.agecmpc.internal.code;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Field;

/** Chooses the code for some options. Every party derives the same one. */
public final class Planner {
  private Planner() {}

  /** Returns the code with the fewest workers that the options allow. */
  public static Code choose(Options options) {
    return choose(options, false);
  }

  /** As {@link #choose(Options)}; a job that verifies its result prefers the aligned exchange. */
  public static Code choose(Options options, boolean verify) {
    boolean auto = options.scheme().equals("auto");
    Shape shape =
        options.scheme().equals(Bgw.NAME)
            ? new Shape(1, 1, options.z())
            : new Shape(options.s(), options.t(), options.z());
    List<Candidate> all = new ArrayList<>();
    for (Scheme scheme : auto ? Schemes.ALL : List.of(Schemes.named(options.scheme()))) {
      for (Scheme.Variant variant : scheme.variants(shape)) {
        if (options.gap().isEmpty()) {
          all.add(Candidate.of(scheme, variant, options.spares()));
        }
      }
    }
    if (options.gap().isPresent()) {
      Scheme.Variant variant =
          new Scheme.Variant(Age.table(shape, options.gap().getAsInt()), options.gap());
      all.add(Candidate.of(new Age(), variant, options.spares()));
    }
    Collections.sort(all);
    for (Candidate c : all) {
      if (c.privacy() == Privacy.UNPROVEN && !options.allowsUnproven()) {
        continue;
      }
      Exchange exchange = auto ? Exchange.ALIGNED : c.scheme().exchange();
      if (auto && !verify && shape.t() * shape.t() + shape.z() + c.spares() <= 3) {
        exchange = Exchange.RESHARE;
      }
      exchange = options.exchange().orElse(shape.z() == 0 ? Exchange.ALIGNED : exchange);
      if (options.modulus().isEmpty()) {
        return new Code(c, exchange, "");
      }
      Points points =
          PointSearch.find(
              new Field(options.modulus().getAsInt()), c.table(), c.workers(), c.privacy());
      if (points != null) {
        return new Code(c.with(c.privacy(), points), exchange, "");
      }
    }
    throw options.modulus().isEmpty()
        ? new RefusedException("this table has no privacy proof; use --scheme auto")
        : new BadInputException("the modulus is too small for this code; use a larger prime");
  }
}
