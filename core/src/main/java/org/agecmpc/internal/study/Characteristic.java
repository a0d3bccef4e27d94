package org.agecmpc.internal.study;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.BaselineTable;

/** One column of a baseline table, whose figures are on the sheet. */
sealed interface Characteristic permits Category, Measurement {

  /** Reads it off the figures of a group of so many rows. */
  BaselineTable.Entry entry(
      Map<String, String> group, long rows, List<Optional<List<BigInteger>>> released);

  /** The test between two groups or more, if they show enough for it. */
  Optional<BaselineTable.Test> test(List<BaselineTable.Entry> groups);
}
