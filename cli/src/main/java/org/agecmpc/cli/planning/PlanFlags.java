package org.agecmpc.cli.planning;

import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.job.JobSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a plan. */
public final class PlanFlags {
  @Option(names = "-s", paramLabel = "S", description = "Row blocks per input (default: 2).")
  @Nullable Integer s;

  @Option(names = "-t", paramLabel = "T", description = "Column blocks per input (default: 2).")
  @Nullable Integer t;

  @Option(names = "-z", paramLabel = "Z", description = "Workers that may collude (default: 2).")
  @Nullable Integer z;

  @Option(
      names = "--scheme",
      paramLabel = "NAME",
      description =
          "auto (the default: the fewest provably private workers), age, cyclic, entangled,"
              + " polydot, ssmm, gcsa-na, bgw or stride.")
  @Nullable String scheme;

  @Option(names = "--gap", paramLabel = "GAP", description = "The gap of age, from 0 to Z.")
  @Nullable Integer gap;

  @Option(names = "--exchange", paramLabel = "KIND", description = "reshare or aligned.")
  @Nullable Exchange exchange;

  @Option(names = "--spares", paramLabel = "F", description = "Extra workers, so that F may fail.")
  int spares;

  @Option(
      names = "--allow-unproven",
      description = "Accept a plan without a privacy proof. It may leak.")
  boolean allowUnproven;

  @Option(
      names = "--workers",
      paramLabel = "MAX",
      description = "Choose S and T to fit MAX workers.")
  @Nullable Integer maxWorkers;

  @Option(
      names = "--modulus",
      paramLabel = "P",
      description = "Compute in GF(P), for a prime P below 2^22.")
  @Nullable Integer modulus;

  /** Refuses a choice of code that a job on whole shares would have to ignore. */
  public void requireWholeShares(JobSpec job) {
    if (choosesCode()) {
      throw new BadInputException(
          job.whatNeedsWholeShares()
              + " needs 2z + 1 workers with whole shares; leave out -s, -t, --scheme, --gap and --exchange");
    }
  }

  private boolean choosesCode() {
    boolean named = scheme != null && !List.of("auto", "bgw").contains(options().scheme());
    return named
        || gap != null
        || exchange == Exchange.ALIGNED
        || (s != null && s > 1)
        || (t != null && t > 1);
  }

  /** Refuses any choice but that which the owners of some data sets have made. */
  public void requireStored(Code stored) {
    if (choosesCode() || modulus != null) {
      throw new BadInputException(
          "the owners of data sets have chosen their codes and primes; leave out -s, -t, --scheme, --gap, --exchange and --modulus");
    }
    if ((z != null && z != stored.table().z())
        || (spares != 0 && spares != stored.spares())
        || (maxWorkers != null && maxWorkers < stored.workers())) {
      throw new BadInputException(
          "the owners published for z = %s, on %s workers with %s spares, and a query cannot change that; leave out -z, --spares and --workers"
              .formatted(stored.table().z(), stored.workers(), stored.spares()));
    }
  }

  public Options options() {
    Options options = Options.defaults().withZ(Objects.requireNonNullElse(z, 2)).withSpares(spares);
    if (maxWorkers != null && (s != null || t != null)) {
      throw new BadInputException("--workers chooses s and t; leave out -s and -t, or --workers");
    }
    if ("bgw".equalsIgnoreCase(scheme) && ((s != null && s > 1) || (t != null && t > 1))) {
      throw new BadInputException("bgw does not split its inputs; leave out -s and -t");
    }
    options = s == null ? options : options.withS(s);
    options = t == null ? options : options.withT(t);
    options = scheme == null ? options : options.withScheme(scheme);
    options = gap == null ? options : options.withGap(gap);
    options = exchange == null ? options : options.withExchange(exchange);
    options = maxWorkers == null ? options : options.withMaxWorkers(maxWorkers);
    options = modulus == null ? options : options.withModulus(modulus);
    return allowUnproven ? options.withInsecureUnprovenPlans() : options;
  }
}
