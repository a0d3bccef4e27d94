package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** The selected columns of a Parquet file or a folder of them. Other columns are never read. */
public final class ParquetTable implements Table {
  /** Opens one file of the table. */
  private interface Part {
    ParquetFile open() throws IOException;
  }

  private final String name;
  private final int partCount;
  private final Iterator<Part> laterParts;
  private final List<String> storedNames;

  private final int uncommitted;
  private final FrameLayout layout;

  /**
   * Whether counts of time stay as they are stored, since another owner may have shared them so.
   */
  private final boolean frozen;

  private final Set<String> units = new LinkedHashSet<>();
  private final Map<Integer, List<String>> levelOrders = new HashMap<>();
  private final Selection selection;
  private final ParquetRows rows;
  private ParquetFile file;
  private Iterator<RowGroup> groups;
  private long leftInGroup;
  private long rowInFile;
  private boolean floats;

  private ParquetTable(
      String name, ParquetFile first, List<Part> later, int uncommitted, ReadOptions options)
      throws IOException {
    this.name = name;
    this.partCount = later.size() + 1;
    this.laterParts = later.iterator();
    this.file = first;
    this.groups = first.groups.iterator();
    this.storedNames = namesOf(first);
    this.uncommitted = uncommitted;
    this.frozen = options.rules().frozen();
    this.layout = new FrameLayout(first, options);
    this.selection = new Selection(name, layout.names.size(), layout.names, options);
    this.rows = new ParquetRows(selection, options.columnsFlag());
    // Every footer is checked now, so that a bad last part does not waste the work on the others.
    long count = check(first, options);
    long bytes = first.size;
    for (Part part : later) {
      try (ParquetFile next = part.open()) {
        count += check(next, options);
        bytes += next.size;
      }
    }
    ReadLimits.requireParquetCells(name, count, columns() + selection.keys.length, bytes);
    if (count == 0 && !options.rules().mayBeEmpty()) {
      throw ReadErrors.noRows(name);
    }
  }

  public static boolean isParquet(InputBytes input) {
    String start = input.start();
    // A header such as PAR1,PAR2 or PARENT starts alike, but has no control characters.
    return (start.startsWith(ParquetFile.MAGIC) || start.startsWith("PARE"))
        && start.chars().anyMatch(c -> c < '\t' || c == 0x15);
  }

  /** The footer comes last, so a file that comes through a pipe is copied first. */
  public static Table open(InputBytes input, ReadOptions options) throws IOException {
    try (input) {
      FileChannel channel =
          input.file == null ? InputBytes.scratch() : FileChannel.open(input.file);
      try {
        if (input.file == null) {
          input.stream.transferTo(Channels.newOutputStream(channel));
        }
        return new ParquetTable(
            input.name, ParquetFile.open(input.name, channel), List.of(), 0, options);
      } catch (IOException | RuntimeException failure) {
        channel.close();
        throw failure;
      }
    }
  }

  public static Table openFolder(Path folder, ReadOptions options) throws IOException {
    List<Part> parts = new ArrayList<>();
    PartFiles files = PartFiles.of(folder);
    for (Path path : files.paths()) {
      parts.add(() -> ParquetFile.open(path.toString(), FileChannel.open(path)));
    }
    ParquetFile first = parts.remove(0).open();
    try {
      return new ParquetTable(folder.toString(), first, parts, files.uncommitted(), options);
    } catch (IOException | RuntimeException failure) {
      first.close();
      throw failure;
    }
  }

  private static List<String> namesOf(ParquetFile file) {
    return file.columns.stream().map(column -> column.name().strip()).toList();
  }

  /** Returns the part's number of rows. */
  private long check(ParquetFile part, ReadOptions options) {
    if (!namesOf(part).equals(storedNames)) {
      throw new BadInputException(
          part.name
              + " has the columns "
              + ReadErrors.list(namesOf(part))
              + ", but "
              + file.name
              + " has "
              + ReadErrors.list(storedNames)
              + "; keep one table in a folder, with its columns in one order");
    }
    for (int position : used()) {
      if (position == FrameLayout.RANGE) {
        rangeOf(part);
        continue;
      }
      ParquetColumn column = part.columns.get(position);
      if (column.isNested()) {
        throw new BadInputException(
            part.name
                + ": the column "
                + ReadErrors.quote(column.name())
                + " is a list, a map or a struct; flatten it, or choose other columns with "
                + options.columnsFlag());
      }
      floats |= column.isFloat();
      noteUnit(column, part.notes.countOf(column));
    }
    ReadLimits.requireParquetCells(part.name, part.rows, 0, part.size);
    return part.rows;
  }

  private void noteUnit(ParquetColumn column, @Nullable TimeCount count) {
    String label = ReadErrors.quote(column.name());
    if (count != null && frozen && !column.schema().isSetConverted_type()) {
      units.add(label + " read in " + count.stored() + ", as every owner's must be in this job");
    } else if (count instanceof TimeCount.Elapsed && !frozen) {
      units.add(label + " read in seconds");
    }
  }

  private WriterNotes.RangeIndex rangeOf(ParquetFile part) {
    String wanted = layout.names.get(layout.positions.indexOf(FrameLayout.RANGE));
    WriterNotes.RangeIndex range = part.notes.range();
    if (range == null || !range.name().strip().equals(wanted)) {
      throw new BadInputException(
          part.name
              + " lacks the index "
              + ReadErrors.quote(wanted)
              + " of the first part; write the table again after reset_index()");
    }
    return range;
  }

  /** Where the selected columns, and then those of the key, stand in the schema. */
  private int[] used() {
    return IntStream.concat(Arrays.stream(selection.positions), Arrays.stream(selection.keys))
        .map(layout.positions::get)
        .toArray();
  }

  /** Returns the group's number of rows. */
  private long start(RowGroup group) throws IOException {
    List<ColumnCells> chunks = new ArrayList<>();
    for (int position : group.getNum_rows() > 0 ? used() : new int[0]) {
      chunks.add(
          position == FrameLayout.RANGE
              ? ColumnCells.of(rangeOf(file), rowInFile)
              : cells(group, file.columns.get(position)));
    }
    for (int category : group.getNum_rows() > 0 ? roles().categories() : List.<Integer>of()) {
      noteOrder(group, category);
    }
    rows.startGroup(chunks);
    rowInFile += group.getNum_rows();
    return group.getNum_rows();
  }

  /** Parts whose categories pandas found one by one list different levels, and so give no order. */
  private void noteOrder(RowGroup group, int category) throws IOException {
    int position = layout.positions.get(selection.positions[category]);
    if (position != FrameLayout.RANGE && file.notes.ordersLevels(file.columns.get(position))) {
      List<String> listed = ChunkCells.dictionary(file, group, file.columns.get(position));
      levelOrders.merge(category, listed, (before, now) -> before.equals(now) ? before : List.of());
    }
  }

  @Override
  public List<String> levelOrder(int column) {
    return levelOrders.getOrDefault(column, List.of());
  }

  private ColumnCells cells(RowGroup group, ParquetColumn column) throws IOException {
    TimeCount count = frozen ? null : file.notes.countOf(column);
    return new ChunkCells(
        file, group, column, count == null ? CellDecoder.of(column.schema()) : count.decoder());
  }

  @Override
  public void read(Rows batch) {
    while (!batch.isFull() && (leftInGroup > 0 || nextGroup())) {
      int count = (int) Math.min(leftInGroup, batch.capacity() - batch.size());
      leftInGroup -= ParquetFile.guarded(file.name, () -> rows.add(count, batch));
    }
  }

  private boolean nextGroup() {
    while (leftInGroup == 0 && (groups.hasNext() || laterParts.hasNext())) {
      if (groups.hasNext()) {
        leftInGroup = ParquetFile.guarded(file.name, () -> start(groups.next()));
      } else {
        try {
          file.close();
          file = laterParts.next().open();
        } catch (IOException failure) {
          throw ReadErrors.unreadable(name, failure);
        }
        groups = file.groups.iterator();
        rowInFile = 0;
      }
    }
    return leftInGroup > 0;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int columns() {
    return selection.positions.length;
  }

  @Override
  public List<String> columnNames() {
    return selection.names();
  }

  @Override
  public ColumnRoles roles() {
    return selection.roles;
  }

  @Override
  public String remarks() {
    List<String> remarks = new ArrayList<>();
    if (partCount > 1) {
      remarks.add(partCount + " parts in the order of their names");
    }
    if (uncommitted > 0) {
      remarks.add(ReadErrors.count(uncommitted, "uncommitted or replaced part") + " left out");
    }
    remarks.addAll(layout.remarks(selection));
    remarks.addAll(units);
    if (floats) {
      remarks.add("floats read as their shortest decimals");
    }
    remarks.addAll(rows.remarks());
    return remarks.isEmpty() ? "" : name + ": " + String.join(", ", remarks);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
  }
}
