package org.agecmpc.internal.formats.parquet;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;

/** Which of a file's columns are the table's, and which are only the labels of its rows. */
final class FrameLayout {
  /** The position of a range index, which is in no schema. */
  static final int RANGE = -1;

  /** For each of the table's columns, its position in the schema and its name. */
  final List<Integer> positions = new ArrayList<>();

  final List<String> names = new ArrayList<>();
  private final List<String> dropped = new ArrayList<>();
  private final List<Integer> namedIndex = new ArrayList<>();

  FrameLayout(ParquetFile file, ReadOptions options) {
    Set<String> asked =
        Stream.of(options.keys(), options.columns(), options.categories())
            .flatMap(List::stream)
            .map(Selection::fold)
            .collect(Collectors.toSet());
    // A stored job may name its key by a number that counts the index.
    boolean heedsNotes = !options.rules().frozen();
    WriterNotes notes = file.notes;
    WriterNotes.RangeIndex range = notes.range();
    boolean known =
        (heedsNotes && range != null)
            || file.columns.stream()
                .anyMatch(c -> c.isUnnamedIndex() || (heedsNotes && notes.isIndex(c)));
    boolean dropAny = Boolean.TRUE.equals(options.index());
    boolean keepAll = Boolean.FALSE.equals(options.index());
    for (int position = 0; position < file.columns.size(); position++) {
      ParquetColumn column = file.columns.get(position);
      String name = column.name().strip();
      boolean noted = heedsNotes && notes.isIndex(column);
      boolean labels = noted && (dropAny || notes.isUnnamedIndex(column));
      boolean wanted = asked.contains(Selection.fold(name));
      if (!keepAll
          && (column.isUnnamedIndex()
              || (labels && !wanted)
              || (dropAny && !known && position == 0))) {
        dropped.add(name);
      } else {
        if (noted && !wanted && !keepAll) {
          namedIndex.add(positions.size());
        }
        positions.add(position);
        names.add(name);
      }
    }
    if (range != null) {
      String name = Selection.fold(range.name());
      if (asked.contains(name) && names.stream().map(Selection::fold).noneMatch(name::equals)) {
        positions.add(RANGE);
        names.add(range.name().strip());
      }
    }
  }

  List<String> remarks(Selection selection) {
    List<String> remarks = new ArrayList<>();
    if (!dropped.isEmpty()) {
      remarks.add("index column dropped (" + ReadErrors.list(dropped) + ")");
    }
    for (int column : selection.positions) {
      if (namedIndex.contains(column)) {
        remarks.add(
            "the index "
                + ReadErrors.quote(names.get(column))
                + " read as a column (--index yes drops it)");
      }
    }
    return remarks;
  }
}
