package org.agecmpc.internal.net.config;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.internal.job.JobSpec;

/**
 * The settings of a job file that choose the plan. In version 1 those that are left out have fixed
 * defaults; in version 2 they are fitted to the cluster.
 *
 * @param stated the settings that have a value, as the canonical text gives them
 */
record PlanSettings(Options options, Map<String, String> stated, boolean verify) {
  static final String SETTINGS = "z, s, t, scheme, gap, exchange, spares, verify";

  static PlanSettings parse(Toml root) {
    Map<String, String> stated = new LinkedHashMap<>();
    Options read = Options.defaults();
    read = root.has("scheme") ? read.withScheme(root.string("scheme")) : read;
    stated.put("scheme", Texts.quote(read.scheme()));
    boolean whole = read.scheme().equals("bgw");
    int split = whole || root.version() >= 2 ? 1 : 2;
    read =
        read.withZ(count(root, stated, "z", 0, 2))
            .withS(count(root, stated, "s", 1, split))
            .withT(count(root, stated, "t", 1, split))
            .withSpares(count(root, stated, "spares", 0, 0));
    if (whole && read.s() * read.t() > 1) {
      throw root.fault("scheme", "is bgw, which does not split its inputs; leave out s and t");
    }
    if (root.version() >= 2) {
      Stream.of("z", "s", "t").filter(key -> !root.has(key)).forEach(stated::remove);
    }
    read = root.has("gap") ? read.withGap(count(root, stated, "gap", 0, 0)) : read;
    if (root.has("exchange")) {
      String word = root.choice("exchange", "", "reshare", "aligned");
      stated.put("exchange", Texts.quote(word));
      read = read.withExchange(Exchange.valueOf(word.toUpperCase(Locale.ROOT)));
    }
    boolean verify = root.flag("verify", false);
    stated.put("verify", String.valueOf(verify));
    return new PlanSettings(read, stated, verify);
  }

  /** The job with checksums, if it verifies and they cover it. Otherwise verify needs spares. */
  JobSpec verified(Toml root, JobSpec job) {
    // A job on whole shares refuses verify when it is planned, and spares would not help it.
    if (!verify || job.needsWholeShares()) {
      return job;
    }
    String spares = "spares: 1 to detect a wrong worker, or 2 to name it";
    Optional<String> gap =
        root.version() < 3
            ? Optional.of(
                "needs " + spares + "; with version = 3, a product of two inputs needs none")
            : job.checksumGap().map(why -> why + "; leave it out, or add " + spares);
    if (gap.isPresent() && options.spares() == 0) {
      throw root.fault("verify", gap.get());
    }
    return gap.isPresent() ? job : job.with(job.options().withVerification());
  }

  private static int count(
      Toml root, Map<String, String> stated, String setting, int least, int otherwise) {
    int value = root.integer(setting, least, Membership.MAX_WORKERS, otherwise);
    stated.put(setting, String.valueOf(value));
    return value;
  }

  boolean states(String setting) {
    return stated.containsKey(setting);
  }
}
