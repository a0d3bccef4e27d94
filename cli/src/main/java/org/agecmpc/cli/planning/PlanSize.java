package org.agecmpc.cli.planning;

import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Proportions;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.SampleProduct;
import org.agecmpc.internal.job.planning.PlanSearch;
import org.agecmpc.internal.job.planning.Sites;
import org.agecmpc.internal.job.planning.Tuning;

/** The product whose costs {@code --size} asks for. */
final class PlanSize {

  private static final int MAX_COLUMNS = 1_000_000;
  private static final int MAX_ROWS = 2_000_000_000;
  private static final Pattern THREE =
      Pattern.compile("(-?\\d{1,18})(?:[xX×](\\d{1,18})[xX×](\\d{1,18}))?");

  private final SampleProduct product;
  private final IdentityHashMap<Code, Plan> plans = new IdentityHashMap<>();

  private PlanSize(SampleProduct product) {
    this.product = product;
  }

  static PlanSize parse(String text) {
    Matcher parts = THREE.matcher(text.strip());
    if (!parts.matches()) {
      throw new BadInputException(
          "--size is \""
              + text
              + "\"; give M for square inputs, or the rows and each input's columns, as in 1000000x8x8");
    }
    if (parts.group(2) == null) {
      int side = within("--size is ", parts.group(1), MAX_COLUMNS);
      return new PlanSize(new SampleProduct(side, side, side));
    }
    return new PlanSize(
        new SampleProduct(
            within("--size has a number of rows that is ", parts.group(1), MAX_ROWS),
            within("--size has a number of columns that is ", parts.group(2), MAX_COLUMNS),
            within("--size has a number of columns that is ", parts.group(3), MAX_COLUMNS)));
  }

  private static int within(String what, String digits, int most) {
    long value = Long.parseLong(digits);
    if (value < 1 || value > most) {
      throw new BadInputException(what + value + ", but must be from 1 to " + most);
    }
    return (int) value;
  }

  /** The plan that a run on this code follows. */
  Plan plan(Code code) {
    return plans.computeIfAbsent(code, key -> Tuning.plan(product::plan, key, Sites.APART));
  }

  /** The code with the exchange that a run would take. */
  Code withExchange(Code code, Options options) {
    return code.with(search(options).of(code).code().exchange());
  }

  /** What a job file of version 3 gets on as many workers as the options allow, if they say. */
  Optional<Code> ofJobFile(Options options) {
    if (options.maxWorkers().isEmpty()
        || options.modulus().isPresent()
        || options.allowsUnproven()
        || !options.scheme().equals(Schemes.AUTO)
        || options.gap().isPresent()) {
      return Optional.empty();
    }
    Options open =
        Options.defaults().withS(1).withT(1).withZ(options.z()).withSpares(options.spares());
    open = options.exchange().map(open::withExchange).orElse(open);
    PlanSearch.Room room =
        new PlanSearch.Room(true, true, options.maxWorkers().getAsInt(), Long.MAX_VALUE);
    return search(open)
        .cheapest(plan(Planner.choose(open)), room, plan -> PlanSearch.Verdict.FINE)
        .map(
            plan -> {
              plans.put(plan.code(), plan);
              return plan.code();
            });
  }

  private PlanSearch search(Options options) {
    return new PlanSearch(product::plan, options, Sites.APART);
  }

  Proportions proportions() {
    return product.proportions();
  }

  OptionalInt side() {
    return product.side();
  }

  @Override
  public String toString() {
    return product.toString();
  }
}
