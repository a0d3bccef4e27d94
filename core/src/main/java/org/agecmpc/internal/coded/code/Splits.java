package org.agecmpc.internal.coded.code;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.scheme.Bgw;
import org.agecmpc.internal.coded.code.scheme.Scheme;
import org.agecmpc.internal.coded.code.search.SearchBounds;
import org.agecmpc.internal.field.Field;

/** Chooses s and t for a number of workers. */
final class Splits {
  private Splits() {}

  /**
   * Returns the shape that fits and leaves a worker the least to hold: 1/(st) of each input and
   * 1/t² of the result.
   */
  static Shape fit(Options options, List<Scheme> schemes, int maxWorkers, Proportions job) {
    Shape whole = new Shape(1, 1, options.z());
    Shortlist list = new Shortlist(options, schemes, whole, SearchBounds.PROBE);
    Candidate least = list.best(options.allowsUnproven(), Planner.MAX_WORKERS);
    if (least == null) {
      throw list.failure();
    }
    if (least.workers() > maxWorkers) {
      throw new BadInputException(
          "z = "
              + options.z()
              + (options.spares() > 0 ? " with " + options.spares() + " to spare" : "")
              + " needs at least "
              + least.workers()
              + " workers even with s = t = 1; add "
              + (least.workers() - maxWorkers)
              + " more to the "
              + maxWorkers
              + ", or lower z");
    }
    if (options.scheme().equals(Bgw.NAME)) {
      return whole;
    }
    int workers = Math.min(maxWorkers, options.modulus().orElse(Field.LIMIT) - 1);
    int room = Math.min(workers, Planner.MAX_SIZE) - options.spares() - 2 * options.z();
    List<Shape> shapes = new ArrayList<>();
    for (int t = 1; t * t <= room; t++) {
      for (int s = 1; s * t * t <= room; s++) {
        shapes.add(new Shape(s, t, options.z()));
      }
    }
    shapes.sort(job::compareLoads);
    for (Shape shape : shapes) {
      list = new Shortlist(options, schemes, shape, SearchBounds.PROBE);
      if (list.best(options.allowsUnproven(), workers) != null) {
        return shape;
      }
    }
    return whole;
  }
}
