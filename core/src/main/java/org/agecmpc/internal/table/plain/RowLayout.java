package org.agecmpc.internal.table.plain;

/**
 * Where the cells of a {@link TypedTable}'s row go among the integers that are shared. A place of
 * -1 is none.
 *
 * @param masked whether the first integer is 1 in each of the owner's rows
 * @param numbers for each value, the place of its number or day
 * @param levels for each value, the place of the 1 for each code of a level
 * @param validities for each value and then each part of the keys, the place that is 0 at a gap
 */
@SuppressWarnings("ArrayRecordComponent")
public record RowLayout(
    int width, boolean masked, int[] numbers, int[][] levels, int[] validities) {}
