package org.agecmpc.internal.job;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.query.Placement;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * Everything public about a job. Every party derives the same {@link Protocol} from it.
 *
 * @param options those that choose the code
 * @param economy {@link Economy#NONE} for a job file of version 1, whose plan is fixed for good
 */
public record JobSpec(
    List<Declaration> inputs, Task task, Pairing pairing, Options options, Economy economy) {
  public JobSpec {
    inputs = List.copyOf(inputs);
  }

  /** A job that pairs its rows as the options say. */
  public static JobSpec of(List<Declaration> inputs, Task task, Options options) {
    Pairing pairing = Pairing.of(options, inputs.stream().map(Declaration::name).toList());
    return new JobSpec(inputs, task, pairing, options, Economy.OWN_BLOCKS);
  }

  public JobSpec with(Options other) {
    return new JobSpec(inputs, task, pairing, other, economy);
  }

  public JobSpec with(Economy other) {
    return new JobSpec(inputs, task, pairing, options, other);
  }

  /** Whether workers treat rows one by one, which takes 2z + 1 of them with a whole share each. */
  public boolean needsWholeShares() {
    return enforcesMinimum() || (task instanceof Task.Compute compute && !compute.isPolynomial());
  }

  /** Whether workers hold it to a minimum count. */
  public boolean enforcesMinimum() {
    if (pairing instanceof Pairing.Joined || task instanceof Task.OnTables) {
      return true;
    }
    if (!(task instanceof Task.Stats stats)) {
      return false;
    }
    // Beside padded rows, the presence column simply stands in for the column of ones. Dropping
    // can leave any few rows, so it takes the minimum count.
    boolean plain = stats.onlyPadded() && stats.analysis().split() == Split.ROWS;
    return hasMinimum(stats.analysis(), plain ? variables() : inputs);
  }

  /** For a message: what makes a job need whole shares, if it does. */
  public String whatNeedsWholeShares() {
    return enforcesMinimum()
        ? "a join, dropped rows, levels, weights, a table or a logistic fit"
        : "relu, round, argmax or a comparison";
  }

  /** Whether statistics of these tables need more than the sums of products of all their rows. */
  public static boolean hasMinimum(Analysis analysis, List<Declaration> tables) {
    return analysis.kind() == Analysis.Kind.TABLE
        || analysis.kind() == Analysis.Kind.LOGISTIC
        || !analysis.weights().isEmpty()
        || tables.stream().anyMatch(table -> table.presence() || !table.categories().isEmpty());
  }

  /** The inputs without their presence columns. */
  public List<Declaration> variables() {
    return inputs.stream().map(TermColumns::withoutPresence).toList();
  }

  /** Chooses the code and proves it, or throws. */
  public Code code() {
    if (needsWholeShares()) {
      return wholeShareCode(options);
    }
    return economy == Economy.NONE ? Planner.chooseForVersion1(options) : Planner.choose(options);
  }

  /** Why checksums cannot verify this job, as the rest of a sentence about the setting. */
  public Optional<String> checksumGap() {
    return checksumGap(JobLowering.of(this));
  }

  private Optional<String> checksumGap(Lowered lowered) {
    if (needsWholeShares()) {
      return Optional.of("cannot check " + whatNeedsWholeShares());
    } else if (options.z() == 0) {
      return Optional.of("needs z of at least 1, or a worker would know the checksums");
    }
    return ((Summary.MatrixProduct) lowered.query().summary())
        .circuit()
        .checksumGap()
        .map(
            does ->
                "covers results in which each cell is a product of two owners' inputs or a sum of owners' own blocks, but this job "
                    + does);
  }

  public Protocol protocol() {
    return protocol(code());
  }

  /** The protocol on what {@link #code} returns. */
  public Protocol protocol(Code code) {
    return protocols().apply(code);
  }

  /** The protocol on any code, for a planner that tries many. */
  public Function<Code, Protocol> protocols() {
    Lowered lowered = JobLowering.of(this);
    Optional<String> gap = options.verifies() ? checksumGap(lowered) : Optional.empty();
    if (gap.isPresent()) {
      throw new BadInputException(Setting.VERIFY + " " + gap.get() + "; leave it out");
    }
    return Placement.of(lowered.query()) == Placement.CODED
        ? code -> new CodedProtocol(this, lowered, code)
        : code -> new WholeShareProtocol(this, lowered, code);
  }

  /** Shamir's code, for the z and the spares of some options. */
  public static Code wholeShareCode(Options options) {
    Options whole = Options.defaults().withScheme("bgw").withExchange(Exchange.RESHARE);
    whole = whole.withZ(options.z()).withSpares(options.spares());
    OptionalInt most = options.maxWorkers();
    return Planner.choose(most.isPresent() ? whole.withMaxWorkers(most.getAsInt()) : whole);
  }
}
