package org.agecmpc.internal.coded.code;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.scheme.Age;
import org.agecmpc.internal.coded.code.scheme.Cyclic;
import org.agecmpc.internal.coded.code.scheme.Scheme;
import org.agecmpc.internal.coded.code.search.SearchBounds;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.message.Setting;
import org.jspecify.annotations.Nullable;

/** The tables that some options allow for one shape, best first. */
final class Shortlist {
  private final Options options;
  private final Shape shape;
  private final List<Candidate> candidates = new ArrayList<>();

  Shortlist(Options options, List<Scheme> schemes, Shape shape, long effort) {
    this.options = options;
    this.shape = shape;
    if (options.gap().isPresent()) {
      add(new Age(), new Scheme.Variant(Age.table(shape, options.gap().getAsInt()), options.gap()));
    } else {
      SearchBounds bounds = new SearchBounds(options.modulus(), effort);
      for (Scheme scheme : schemes) {
        // A cyclic table uses up its roots of unity, which leaves none for spares.
        if (options.spares() == 0 || !(scheme instanceof Cyclic)) {
          for (Scheme.Variant variant : scheme.variants(shape, bounds)) {
            add(scheme, variant);
          }
        }
      }
    }
    Collections.sort(candidates);
  }

  private void add(Scheme scheme, Scheme.Variant variant) {
    candidates.add(Candidate.of(scheme, variant, options.spares(), false));
    if (options.spares() > 0 && !variant.table().isDense()) {
      candidates.add(Candidate.of(scheme, variant, options.spares(), true));
    }
  }

  /** Returns the best candidate that can run on at most this many workers, or null. */
  @Nullable Candidate best(boolean unproven, int maxWorkers) {
    for (Candidate candidate : candidates) {
      if (candidate.workers() > maxWorkers
          || !candidate.isCheckable()
          || (candidate.privacy() == Privacy.UNPROVEN && !unproven)) {
        continue;
      }
      if (options.modulus().isEmpty()) {
        return candidate;
      }
      Field field = new Field(options.modulus().getAsInt());
      Candidate placed = candidate.in(field, candidate.privacy());
      if (placed == null && unproven && candidate.privacy() == Privacy.EXHAUSTIVE) {
        placed = candidate.in(field, Privacy.UNPROVEN);
      }
      if (placed != null) {
        return placed;
      }
    }
    return null;
  }

  /** Says what a proof cost the chosen candidate, or would cost it. */
  String remark(Candidate chosen) {
    if (chosen.privacy() == Privacy.UNPROVEN) {
      Candidate proved = best(false, Planner.MAX_WORKERS);
      return proved == null ? "" : "a table with a proof needs " + proved.workers() + " workers";
    }
    Candidate first = candidates.get(0);
    if (first.workers() == chosen.workers()) {
      return "";
    }
    String lack =
        first.privacy() == Privacy.UNPROVEN
            ? "has no proof"
            : !first.isCheckable()
                ? "has too many ways to lose its spares to check that each decodes"
                : "has no proved points in GF(" + options.modulus().orElse(0) + ")";
    return "the "
        + first.workers()
        + "-worker table "
        + lack
        + "; this one needs "
        + chosen.workers();
  }

  /** Explains why no candidate can run. */
  CmpcException failure() {
    Candidate first = candidates.get(0);
    String table = "the " + first.scheme().name() + " table for " + shape;
    String field =
        options.modulus().isEmpty() ? "" : " in GF(" + options.modulus().getAsInt() + ")";
    Candidate unproven = best(true, Planner.MAX_WORKERS);
    if (unproven != null) {
      return new RefusedException(
          table
              + (unproven.gap().isPresent() ? ", gap " + unproven.gap().getAsInt() : "")
              + " ("
              + unproven.workers()
              + " workers) has no privacy proof"
              + field
              + " and may leak; "
              + (options.gap().isPresent()
                  ? "leave out " + Setting.GAP
                  : "use " + Setting.SCHEME.to("auto"))
              + ", or accept the risk with "
              + Setting.ALLOW_UNPROVEN);
    }
    if (options.modulus().isEmpty() || first.workers() > Planner.MAX_WORKERS) {
      return new BadInputException(
          table
              + " needs more workers than the limit of "
              + Planner.MAX_WORKERS
              + "; lower s, t, z or the spares, or use "
              + Setting.SCHEME.to("auto"));
    }
    int cycle = first.table().cycle();
    boolean small = first.workers() >= options.modulus().getAsInt();
    return new BadInputException(
        (small ? "the modulus is too small: " : "the modulus does not suit: ")
            + table
            + " needs "
            + first.workers()
            + " distinct non-zero points that hide and decode, and none were found"
            + field
            + "; use a larger prime"
            + (cycle == 0 ? ", such as 4194301" : " that is 1 modulo " + cycle));
  }
}
