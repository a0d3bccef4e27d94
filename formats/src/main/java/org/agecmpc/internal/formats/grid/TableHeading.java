package org.agecmpc.internal.formats.grid;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.grid.NumberText.Kind;
import org.agecmpc.internal.table.plain.CellText;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's numbers.
 *
 * @param titles how many of the sample's rows come before the table
 * @param header the column names, which may be a comment
 */
record TableHeading(int titles, @Nullable GridLine header) {
  /** Applies the rule in docs/reference/formats.md, or refuses a first row that could be either. */
  static TableHeading find(String file, FirstLines sample, ReadOptions options) {
    int titles = options.skipRows() == null ? countTitles(sample, options) : 0;
    GridLine first = sample.rows.get(titles);
    List<GridLine> below = sample.rows.subList(titles + 1, sample.rows.size());
    if (Objects.equals(options.header(), false)) {
      return new TableHeading(titles, null);
    }
    boolean names = isNames(sample, first) && !isAnswers(sample, first);
    boolean numericNames = !names && NumericHeader.isLikely(sample, first, below);
    if (!names && !numericNames && sample.count(first, Kind.TEXT) == 0) {
      GridLine comment = commentedNames(sample, first, options);
      if (comment != null) {
        return new TableHeading(titles, comment);
      }
    }
    if (names || options.header() != null || isAskedFor(first, options)) {
      return new TableHeading(titles, first);
    }
    if (numericNames
        && first.kind(0) == Kind.EMPTY
        && !below.isEmpty()
        && below.get(0).kind(0) != Kind.EMPTY) {
      return new TableHeading(titles, first);
    }
    for (int cell = 0; cell < first.size(); cell++) {
      if (sample.numeric.get(cell) && first.kind(cell) == Kind.TEXT) {
        throw new BadInputException(
            file
                + " row "
                + first.number
                + ", column "
                + (cell + 1)
                + ": "
                + ReadErrors.quote(first.cell(cell))
                + " is not a number, but the row is not all names either; if it is the header pass --header yes,"
                + " if it is a title --skip-rows "
                + first.number
                + ", and if it is data correct the cell");
      }
    }
    if (numericNames || NumericHeader.hasEmptyCorner(first, below)) {
      throw new BadInputException(
          file
              + " row "
              + first.number
              + " may be a header of numbers, such as years or positions, or the first row of"
              + " data; pass --header yes or --header no");
    }
    return new TableHeading(titles, null);
  }

  /** Words and no number, with the words above numbers. One name may be missing, as R has it. */
  private static boolean isNames(FirstLines sample, GridLine row) {
    int words = row.count(Kind.TEXT);
    return row.count(Kind.NUMBER) == 0
        && words > row.count(Kind.MISSING)
        && words > amounts(row)
        && (sample.numeric.isEmpty()
            || sample.count(row, Kind.TEXT) > 0
            || (!sample.isSheet && words > 1 && words == row.size() && words == sample.width - 1));
  }

  /** In a table without numbers, a row of yes and no is data. */
  private static boolean isAnswers(FirstLines sample, GridLine row) {
    for (int cell = 0; cell < row.size(); cell++) {
      if (row.kind(cell) == Kind.TEXT && CellText.truth(row.cell(cell)) == null) {
        return false;
      }
    }
    return sample.numeric.isEmpty();
  }

  /** Counts cells such as $5, 5% and (5), which are more likely flawed data than names. */
  private static int amounts(GridLine row) {
    int amounts = 0;
    for (int cell = 0; cell < row.size(); cell++) {
      StringBuilder bare = new StringBuilder();
      for (int i = 0; i < row.cell(cell).length(); i++) {
        char c = row.cell(cell).charAt(i);
        if ("%()".indexOf(c) < 0 && Character.getType(c) != Character.CURRENCY_SYMBOL) {
          bare.append(c);
        }
      }
      amounts += NumberText.isNumber(NumberText.trim(bare.toString())) ? 1 : 0;
    }
    return amounts;
  }

  /** Titles end at the fullest row of names or, without one, at the first row that may be data. */
  private static int countTitles(FirstLines sample, ReadOptions options) {
    List<GridLine> rows = sample.rows;
    if (sample.numeric.isEmpty()) {
      return 0;
    }
    int best = -1;
    int bestNames = 0;
    for (int i = 0; i < rows.size() && !isData(sample, rows.get(i)); i++) {
      GridLine row = rows.get(i);
      // A row that is wider than the table is more likely a sentence than its header.
      int names =
          row.extent() > sample.width && best >= 0
              ? 0
              : Math.min(row.count(Kind.TEXT), sample.width);
      boolean replaces =
          best >= 0
              && names == bestNames
              && (sample.gapFollows(rows.get(i - 1)) || rows.get(best).extent() > sample.width);
      if (isNames(sample, row) && !isTitle(sample, row) && (names > bestNames || replaces)) {
        best = i;
        bestNames = names;
      }
    }
    if (best >= 0 && !Objects.equals(options.header(), false)) {
      return best;
    }
    int titles = 0;
    while (titles < rows.size() - 1 && isTitle(sample, rows.get(titles))) {
      titles++;
    }
    return titles;
  }

  private static boolean isData(FirstLines sample, GridLine row) {
    int numbers = sample.count(row, Kind.NUMBER);
    return numbers > 0 && (row.count(Kind.TEXT) == 0 || 2 * numbers > sample.numeric.cardinality());
  }

  /** Words only, in at most half of the columns, and not a label whose numbers are missing. */
  private static boolean isTitle(FirstLines sample, GridLine row) {
    int words = row.count(Kind.TEXT);
    if (words == 0
        || row.count(Kind.NUMBER) + row.count(Kind.MISSING) > 0
        || row.extent() >= sample.width) {
      return false;
    }
    // One word over two columns may be R's header, which leaves the row labels unnamed.
    boolean sparse =
        2 * words < sample.width
            || (2 * words == sample.width && (words > 1 || sample.gapFollows(row)));
    return sparse
        && (row.size() < sample.width
            || sample.gapFollows(row)
            || sample.count(row, Kind.TEXT) > 0);
  }

  /** Whether a list of columns asks for a word that the row holds. */
  private static boolean isAskedFor(GridLine row, ReadOptions options) {
    Set<String> asked = new HashSet<>();
    for (List<String> list : List.of(options.columns(), options.keys(), options.categories())) {
      list.forEach(name -> asked.add(Selection.fold(name)));
    }
    for (int cell = 0; cell < row.size() && !asked.isEmpty(); cell++) {
      if (row.kind(cell) == Kind.TEXT && asked.contains(Selection.fold(row.cell(cell)))) {
        return true;
      }
    }
    return false;
  }

  /** "#id,x" is a header. "# x,y", which NumPy writes, is one only if the user wants names. */
  private static @Nullable GridLine commentedNames(
      FirstLines sample, GridLine first, ReadOptions options) {
    GridLine comment = sample.beside(first, -1);
    if (comment == null
        || comment.type != GridLine.Type.COMMENT
        || !comment.cell(0).startsWith("#")) {
      return null;
    }
    GridLine names = comment.cell(0).equals("#") ? comment : comment.uncommented();
    if (names.extent() != sample.width || names.count(Kind.NUMBER) > 0) {
      return null;
    }
    boolean tight = names.cell(0).length() >= comment.cell(0).length() - 1 && sample.width > 1;
    return tight || options.header() != null || isAskedFor(names, options) ? names : null;
  }
}
