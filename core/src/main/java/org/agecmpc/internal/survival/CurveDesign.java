package org.agecmpc.internal.survival;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that is public about some curves. Their table has no mask, and these columns: the time; 1 for
 * an event; the flags of {@link #LEFT_OUT} and {@link #ODD}; a flag for each group, none of which
 * is 1 in a row that does not count; and a flag for each branch. An event's row counts.
 *
 * @param rows one more than the most that the table has
 * @param times ascending, and within the bound or next to it
 * @param branches sets of rows, of which each group must have none or the minimum
 * @param minimum the fewest rows of a group, events since the time before, and rows without one
 */
public record CurveDesign(
    long rows,
    BigInteger timeBound,
    List<BigInteger> times,
    int groups,
    int branches,
    int minimum) {

  public static final int MAX_GROUPS = 20;
  public static final int MAX_TIMES = 100;

  /** The digits after the point of each released number. */
  public static final int DECIMALS = 6;

  static final BigInteger UNIT = BigInteger.TEN.pow(DECIMALS);

  static final int TIME = 0;
  static final int EVENT = 1;

  /** 1 in a row that is left out for a null. */
  static final int LEFT_OUT = 2;

  /** 1 in a row whose status is neither 0 nor 1, or whose time is negative. */
  static final int ODD = 3;

  private static final int FIRST_GROUP = 4;

  public CurveDesign {
    times = List.copyOf(times);
  }

  int[] groupColumns() {
    return IntStream.range(FIRST_GROUP, FIRST_GROUP + groups).toArray();
  }

  int[] branchColumns() {
    return IntStream.range(FIRST_GROUP + groups, width()).toArray();
  }

  int width() {
    return FIRST_GROUP + groups + branches;
  }

  /** A bound on any count of rows. */
  BigInteger mostRows() {
    return BigInteger.valueOf(Math.max(2, rows));
  }
}
