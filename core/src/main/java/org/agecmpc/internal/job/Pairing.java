package org.agecmpc.internal.job;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;

/** How the rows of different owners belong together. */
public sealed interface Pairing {
  /** By their positions, unchecked. */
  record ByPosition() implements Pairing {}

  /** By their positions, and nothing is released unless the keys agree. */
  record Checked() implements Pairing {}

  /**
   * By a private inner join on the keys.
   *
   * @param repeating the one input that may hold a key several times
   */
  record Joined(OptionalInt repeating, int minCount) implements Pairing {}

  /** What the options ask for, among inputs of these names. */
  static Pairing of(Options options, List<String> inputs) {
    if (!options.joins()) {
      return options.checksKeys() ? new Checked() : new ByPosition();
    }
    if (options.checksKeys()) {
      throw new BadInputException("a key check and a join exclude each other; leave out one");
    }
    String repeating = options.repeatingInput().orElse(null);
    if (repeating != null && !inputs.contains(repeating)) {
      throw new BadInputException(
          "there is no input " + repeating + " to repeat keys; the inputs are " + inputs);
    }
    return new Joined(
        repeating == null ? OptionalInt.empty() : OptionalInt.of(inputs.indexOf(repeating)),
        options.minCount());
  }
}
