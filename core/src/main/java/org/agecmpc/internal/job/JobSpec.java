package org.agecmpc.internal.job;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.analysis.Analyses;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.code.Planner;
import org.agecmpc.internal.expression.Economy;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.stats.Gram;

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
    if (pairing instanceof Pairing.Joined) {
      return true;
    }
    if (!(task instanceof Task.Stats stats)) {
      return false;
    }
    // Beside padded rows, the presence column simply stands in for the column of ones. Dropping
    // can leave any few rows, so it takes the minimum count.
    boolean plain = stats.onlyPadded() && stats.analysis().split() == Split.ROWS;
    return Analyses.needsWholeShares(stats.analysis(), plain ? variables() : inputs, false);
  }

  /** The inputs without their presence columns. */
  public List<Declaration> variables() {
    return inputs.stream().map(TermColumns::withoutPresence).toList();
  }

  /** Chooses the code and proves it, or throws. */
  public Code code() {
    if (needsWholeShares()) {
      Options whole = Options.defaults().withScheme("bgw").withExchange(Exchange.RESHARE);
      whole = whole.withZ(options.z()).withSpares(options.spares());
      OptionalInt most = options.maxWorkers();
      return Planner.choose(most.isPresent() ? whole.withMaxWorkers(most.getAsInt()) : whole);
    }
    return economy == Economy.NONE ? Planner.chooseForVersion1(options) : Planner.choose(options);
  }

  public Protocol protocol() {
    return protocol(code());
  }

  /** The protocol on what {@link #code} returns. */
  public Protocol protocol(Code code) {
    if (task instanceof Task.Stats stats) {
      Gram.requireUsable(stats.analysis().split(), options);
    }
    if (task instanceof Task.Compute
        && options.minCount() > 1
        && inputs.stream().anyMatch(input -> !input.categories().isEmpty())) {
      throw new BadInputException(
          "an expression cannot enforce the minimum count of a level, and a level with one member shows"
              + " that row; use stats, or accept that with "
              + Setting.MIN_COUNT.to(1));
    }
    if (!needsWholeShares()) {
      return new CodedProtocol(this, code);
    }
    if (options.modulus().isPresent()) {
      throw new BadInputException(
          "a join needs the plan's own primes; leave out " + Setting.MODULUS);
    }
    return new WholeShareProtocol(this, code, SharedAnalyses.of(this, code));
  }
}
