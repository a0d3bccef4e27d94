package org.agecmpc;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Rows;

/**
 * What plan to run. Immutable: each {@code with} method checks its argument and returns a copy.
 *
 * <p>Each input is cut into s row blocks and t column blocks, so that a worker holds 1/(st) of it.
 * Any z workers together learn nothing.
 */
public final class Options {
  private int s = 2;
  private int t = 2;
  private int z = 2;
  private String scheme = "auto";
  private OptionalInt gap = OptionalInt.empty();
  private Optional<Exchange> exchange = Optional.empty();
  private int spares;
  private boolean allowUnproven;
  private boolean checkKeys;
  private boolean verify;
  private boolean join;
  private boolean exactKeys;
  private Optional<String> repeating = Optional.empty();
  private int minCount = 5;
  private boolean dropMissing;
  private boolean numericKeys;
  private Map<String, Set<String>> missingIn = Map.of();
  private Map<String, String> levelsAs = Map.of();
  private Optional<String> dateOrder = Optional.empty();
  private List<String> categories = List.of();
  private Map<String, String> references = Map.of();
  private Optional<String> event = Optional.empty();
  private OptionalInt maxWorkers = OptionalInt.empty();
  private OptionalInt modulus = OptionalInt.empty();
  private OptionalInt decimals = OptionalInt.empty();

  private Options() {}

  /** Returns s = t = z = 2, with the scheme that needs the fewest provably private workers. */
  public static Options defaults() {
    return new Options();
  }

  /** Sets the number of row blocks, at least 1. */
  public Options withS(int s) {
    return with(copy -> copy.s = atLeast(1, s, "s, the number of row blocks,"));
  }

  /** Sets the number of column blocks, at least 1. */
  public Options withT(int t) {
    return with(copy -> copy.t = atLeast(1, t, "t, the number of column blocks,"));
  }

  /** Sets how many workers may collude. With 0, nothing is private. */
  public Options withZ(int z) {
    return with(copy -> copy.z = atLeast(0, z, "z, the number of colluding workers,"));
  }

  /** Names the code: auto, age, cyclic, entangled, polydot, ssmm, gcsa-na, bgw or stride. */
  public Options withScheme(String scheme) {
    return with(copy -> copy.scheme = scheme.strip().toLowerCase(Locale.ROOT));
  }

  /** Fixes the gap λ of the age scheme, from 0 to z. */
  public Options withGap(int gap) {
    return with(copy -> copy.gap = OptionalInt.of(atLeast(0, gap, "the gap")));
  }

  /** Fixes the exchange. A named scheme otherwise uses its published one, and auto the cheaper. */
  public Options withExchange(Exchange exchange) {
    return with(copy -> copy.exchange = Optional.of(exchange));
  }

  /** Adds workers, so that as many may fail. */
  public Options withSpares(int spares) {
    return with(copy -> copy.spares = atLeast(0, spares, "the number of spares"));
  }

  /** Accepts a plan without a privacy proof. Some coalitions of z workers may then learn data. */
  public Options withInsecureUnprovenPlans() {
    return with(copy -> copy.allowUnproven = true);
  }

  /**
   * Chooses s and t so that the plan needs at most this many workers, spares included, and each
   * holds the least.
   */
  public Options withMaxWorkers(int maxWorkers) {
    return with(
        copy -> copy.maxWorkers = OptionalInt.of(atLeast(1, maxWorkers, "the number of workers")));
  }

  /** Computes in the one field GF(p), for an odd prime below 2²², with results from 0 to p−1. */
  public Options withModulus(int prime) {
    return with(copy -> copy.modulus = OptionalInt.of(new Field(prime).prime()));
  }

  /** Rounds every private input to this many decimals, half to even. */
  public Options withDecimals(int decimals) {
    if (decimals > Rows.MAX_SCALE) {
      throw new BadInputException(
          "the number of decimals is " + decimals + ", but the limit is " + Rows.MAX_SCALE);
    }
    return with(
        copy -> copy.decimals = OptionalInt.of(atLeast(0, decimals, "the number of decimals")));
  }

  /**
   * Releases the result only if all private inputs have the same {@link Matrix#rowNames} in the
   * same order. The check runs under the protocol and reveals only yes or no.
   */
  public Options withKeyCheck() {
    return with(copy -> copy.checkKeys = true);
  }

  /**
   * Has the owners append secret checksums, so that any z workers pass off a wrong result with a
   * chance of at most 2⁻⁴⁰. Each cell of the result must be a product of two owners' inputs, or a
   * sum of owners' own blocks; other computations throw a {@link BadInputException}.
   */
  public Options withVerification() {
    return with(copy -> copy.verify = true);
  }

  /** Returns whether checksums check the result. */
  public boolean verifies() {
    return verify;
  }

  /**
   * Matches the inputs' rows on their {@link Matrix#rowNames}, privately, and uses those that all
   * have. Surrounding spaces, letter case and a whole number's leading zeros do not count. A join
   * runs on 2z + 1 workers with whole shares, whatever s, t and the scheme are.
   */
  public Options withJoin() {
    return with(copy -> copy.join = true);
  }

  /** As {@link #withJoin}, but keys are compared as they were typed. */
  public Options withExactJoin() {
    return withJoin()
        .with(
            copy -> {
              copy.exactKeys = true;
              copy.numericKeys = false;
            });
  }

  /**
   * As {@link #withJoin}, but keys that are numbers match by value: 2.5 is 2.50, and 3e3 is 3000.
   */
  public Options withNumericJoin() {
    return withJoin()
        .with(
            copy -> {
              copy.numericKeys = true;
              copy.exactKeys = false;
            });
  }

  /** Settles keys and levels such as 03/04/2024 where no other date does: dmy or mdy. */
  public Options withDateOrder(String order) {
    return with(copy -> copy.dateOrder = Optional.of(oneOf(order, "dmy", "mdy")));
  }

  /** Sets the words and numbers that stand for a missing cell in this column only. */
  public Options withMissingIn(String column, String... words) {
    Map<String, Set<String>> all = new HashMap<>(missingIn);
    all.put(column, Set.copyOf(List.of(words)));
    return with(copy -> copy.missingIn = Map.copyOf(all));
  }

  /**
   * Compares a category's levels as {@code text}, so that the codes 250 and 250.0 differ, or as
   * {@code numbers}, so that 0.5 is 0.50.
   */
  public Options withLevelsAs(String column, String how) {
    Map<String, String> all = new HashMap<>(levelsAs);
    all.put(column, oneOf(how, "text", "numbers"));
    return with(copy -> copy.levelsAs = Map.copyOf(all));
  }

  /**
   * Lets one input of a join hold a key several times: A, B, owner1, or its name in the expression.
   */
  public Options withRepeatingInput(String input) {
    return with(copy -> copy.repeating = Optional.of(input));
  }

  /** Sets the fewest rows that a join, a level or a table's cell may have. The default is 5. */
  public Options withMinCount(int rows) {
    return with(copy -> copy.minCount = atLeast(1, rows, "the minimum count"));
  }

  /**
   * Leaves out each row that lacks a cell at any owner, which is otherwise refused. Nobody learns
   * which rows another owner lacked. See {@link Matrix#ofCells}.
   */
  public Options withMissingDropped() {
    return with(copy -> copy.dropMissing = true);
  }

  /**
   * Names the columns that hold levels, which are public. Each level but the reference becomes a
   * 0/1 column such as {@code species=Gentoo}.
   */
  public Options withCategories(String... columns) {
    return with(copy -> copy.categories = List.of(columns));
  }

  /** Chooses a category's level that has no term, in place of the first in sorted order. */
  public Options withReference(String column, String level) {
    Map<String, String> all = new HashMap<>(references);
    all.put(column, level);
    return with(copy -> copy.references = Map.copyOf(all));
  }

  /**
   * Chooses the level of a fit's target that counts as yes. Otherwise that is 1, yes or true, or
   * else the second of a category's two levels.
   */
  public Options withEvent(String level) {
    if (level.isBlank()) {
      throw new BadInputException("the event is blank; name a level of the target");
    }
    return with(copy -> copy.event = Optional.of(level));
  }

  /** Returns the reference levels that were chosen, by column. */
  public Map<String, String> references() {
    return references;
  }

  /** Returns the event, if one was chosen. */
  public Optional<String> event() {
    return event;
  }

  /** Returns whether incomplete rows are left out. */
  public boolean dropsMissing() {
    return dropMissing;
  }

  /** Returns the names of the columns that hold levels. */
  public List<String> categories() {
    return categories;
  }

  /** Returns whether rows are matched on their names. */
  public boolean joins() {
    return join;
  }

  /** Returns whether a join compares keys as they were typed. */
  public boolean joinsExactly() {
    return exactKeys;
  }

  /** Returns whether a join compares keys as numbers. */
  public boolean joinsNumerically() {
    return numericKeys;
  }

  /** Returns dmy or mdy, if the order of dates was given. */
  public Optional<String> dateOrder() {
    return dateOrder;
  }

  /** Returns the words for a missing cell, by column. */
  public Map<String, Set<String>> missingIn() {
    return missingIn;
  }

  /** Returns text or numbers, for each category for which that was chosen. */
  public Map<String, String> levelsAs() {
    return levelsAs;
  }

  /** Returns the input of a join that may repeat keys, if any. */
  public Optional<String> repeatingInput() {
    return repeating;
  }

  /** Returns the fewest rows that a join, a level or a table's cell may have. */
  public int minCount() {
    return minCount;
  }

  /** Returns whether the inputs' row names must agree. */
  public boolean checksKeys() {
    return checkKeys;
  }

  /** Returns the number of row blocks. */
  public int s() {
    return s;
  }

  /** Returns the number of column blocks. */
  public int t() {
    return t;
  }

  /** Returns how many workers may collude. */
  public int z() {
    return z;
  }

  /** Returns the name of the code, or auto. */
  public String scheme() {
    return scheme;
  }

  /** Returns the gap of the age scheme, if it is fixed. */
  public OptionalInt gap() {
    return gap;
  }

  /** Returns the exchange, if it is fixed. */
  public Optional<Exchange> exchange() {
    return exchange;
  }

  /** Returns how many workers may fail. */
  public int spares() {
    return spares;
  }

  /** Returns whether a plan may run without a privacy proof. */
  public boolean allowsUnproven() {
    return allowUnproven;
  }

  /** Returns the number of workers that s and t are chosen to fit, if any. */
  public OptionalInt maxWorkers() {
    return maxWorkers;
  }

  /** Returns the one prime to compute with, if any. */
  public OptionalInt modulus() {
    return modulus;
  }

  /** Returns the number of decimals that inputs are rounded to, if any. */
  public OptionalInt decimals() {
    return decimals;
  }

  private Options with(Consumer<Options> change) {
    Options copy = new Options();
    copy.s = s;
    copy.t = t;
    copy.z = z;
    copy.scheme = scheme;
    copy.gap = gap;
    copy.exchange = exchange;
    copy.spares = spares;
    copy.allowUnproven = allowUnproven;
    copy.checkKeys = checkKeys;
    copy.verify = verify;
    copy.join = join;
    copy.exactKeys = exactKeys;
    copy.repeating = repeating;
    copy.minCount = minCount;
    copy.dropMissing = dropMissing;
    copy.numericKeys = numericKeys;
    copy.missingIn = missingIn;
    copy.levelsAs = levelsAs;
    copy.dateOrder = dateOrder;
    copy.categories = categories;
    copy.references = references;
    copy.event = event;
    copy.maxWorkers = maxWorkers;
    copy.modulus = modulus;
    copy.decimals = decimals;
    change.accept(copy);
    return copy;
  }

  private static String oneOf(String given, String one, String other) {
    String word = given.strip().toLowerCase(Locale.ROOT);
    if (!word.equals(one) && !word.equals(other)) {
      throw new BadInputException("\"" + given + "\" must be " + one + " or " + other);
    }
    return word;
  }

  private static int atLeast(int least, int value, String what) {
    if (value < least) {
      throw new BadInputException(what + " is " + value + ", but must be at least " + least);
    }
    return value;
  }
}
