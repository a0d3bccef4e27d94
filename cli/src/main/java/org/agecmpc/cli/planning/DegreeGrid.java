package org.agecmpc.cli.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.text.TextTable;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;

/** Draws a degree table: A's exponents down the side, B's along the top, and their sums inside. */
final class DegreeGrid {
  private static final int MAX_SIDE = 256;

  private record Term(String name, int exponent, boolean mask) {}

  private DegreeGrid() {}

  static String draw(Code code) {
    DegreeTable table = code.table();
    int side = table.s() * table.t() + table.z();
    if (side > MAX_SIDE) {
      throw new BadInputException(
          "the table is "
              + side
              + " cells wide, but --table draws at most "
              + MAX_SIDE
              + "; --json lists its exponents");
    }
    List<Term> rows = new ArrayList<>();
    List<Term> columns = new ArrayList<>();
    Set<Integer> wanted = new HashSet<>();
    for (int i = 0; i < table.t(); i++) {
      for (int j = 0; j < table.s(); j++) {
        rows.add(new Term("A" + i + "," + j, table.dataA(i, j), false));
        columns.add(new Term("B" + j + "," + i, table.dataB(j, i), false));
      }
      for (int l = 0; l < table.t(); l++) {
        wanted.add(table.wanted(i, l));
      }
    }
    Arrays.stream(table.maskA()).forEach(mask -> rows.add(new Term("mask", mask, true)));
    Arrays.stream(table.maskB()).forEach(mask -> columns.add(new Term("mask", mask, true)));

    TextTable grid = new TextTable();
    grid.add(line("", "", columns.stream().map(column -> column.name() + " ")));
    grid.add(line("", "+ |", columns.stream().map(column -> column.exponent() + " ")));
    for (Term row : rows) {
      Stream<String> cells = columns.stream().map(column -> cell(row, column, table, wanted));
      grid.add(line(row.name(), row.exponent() + " |", cells));
    }
    return "Degree table of "
        + code.name()
        + (table.cycle() == 0 ? "" : ", modulo " + table.cycle())
        + ":\n"
        + grid.render(1)
        + "[n] is wanted, (n) has a mask in it, and a bare n is garbage from data alone.\n"
        + (wanted.size() + " wanted exponents and " + table.garbage().length + " others")
        + (" need " + table.workers() + " workers.\n");
  }

  private static String cell(Term a, Term b, DegreeTable table, Set<Integer> wanted) {
    int sum = a.exponent() + b.exponent();
    sum = table.cycle() == 0 ? sum : sum % table.cycle();
    return wanted.contains(sum)
        ? "[" + sum + "]"
        : a.mask() || b.mask() ? "(" + sum + ")" : sum + " ";
  }

  private static Object[] line(String name, String exponent, Stream<String> cells) {
    return Stream.concat(Stream.of(name, exponent), cells).toArray();
  }
}
