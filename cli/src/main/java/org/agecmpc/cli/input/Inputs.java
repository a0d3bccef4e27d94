package org.agecmpc.cli.input;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.internal.field.Parallel;
import org.agecmpc.internal.field.WarmUp;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;

/** The private tables of a run on one machine, read side by side. */
public final class Inputs implements AutoCloseable {
  /** Smaller files are read before a second thread has started. */
  private static final int PARALLEL_BYTES = 1 << 20;

  /** A file, and how to read it. */
  public record Request(String file, ReadOptions options) {
    public Request withColumns(List<String> columns, String flag) {
      return new Request(file, options.withColumns(columns).withColumnsFlag(flag));
    }

    boolean sameAs(Request other) {
      return file.equals(other.file)
          && options.equals(other.options.withColumnsFlag(options.columnsFlag()));
    }
  }

  private final Map<String, StoredTable> tables = new LinkedHashMap<>();

  /** Reads the tables, by their names in the expression. One that is named twice is read once. */
  public Inputs(Map<String, Request> named, OptionalInt decimals) {
    List<Request> requests = new ArrayList<>(named.values());
    StoredTable[] read = new StoredTable[requests.size()];
    RuntimeException[] failures = new RuntimeException[read.length];
    int[] original = new int[read.length];
    long bytes = 0;
    for (int k = 0; k < read.length; k++) {
      original[k] = firstOfItsKind(requests, k);
      bytes += new File(requests.get(k).file()).length();
    }
    if (bytes >= PARALLEL_BYTES) {
      WarmUp.start();
    }
    Parallel.forRanges(
        read.length,
        bytes < PARALLEL_BYTES ? read.length : 1,
        (first, count) -> {
          for (int k = first; k < first + count; k++) {
            try {
              read[k] = original[k] == k ? read(requests.get(k), decimals) : read[k];
            } catch (RuntimeException e) {
              failures[k] = e;
            }
          }
        });
    int k = 0;
    for (String name : named.keySet()) {
      // Of several faults, always report the first file's.
      if (failures[k] != null) {
        Arrays.stream(read).filter(Objects::nonNull).forEach(StoredTable::close);
        throw failures[k];
      }
      tables.put(name, read[original[k++]]);
    }
    requireCategories(named);
    try {
      ReadWarnings.review(tables.values());
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** A list for all inputs names columns of any of them, but a misspelled one is nobody's. */
  private void requireCategories(Map<String, Request> named) {
    for (StoredTable table : tables.values()) {
      for (String absent : table.roles().absentCategories()) {
        if (named.entrySet().stream()
            .filter(input -> input.getValue().options().categories().contains(absent))
            .allMatch(input -> lacks(input.getKey(), absent))) {
          close();
          throw new BadInputException(
              "there is no column \""
                  + absent
                  + "\" to take levels from; check its spelling in --categories or --by");
        }
      }
    }
  }

  private boolean lacks(String input, String category) {
    return Objects.requireNonNull(tables.get(input)).roles().absentCategories().contains(category);
  }

  private static int firstOfItsKind(List<Request> requests, int index) {
    Request request = requests.get(index);
    for (int k = 0; k < index; k++) {
      if (requests.get(k).sameAs(request)) {
        return k;
      }
      if (request.file().equals("-") && requests.get(k).file().equals("-")) {
        throw new BadInputException(
            "standard input can be read only once; save it to a file first");
      }
    }
    return index;
  }

  public static StoredTable read(Request request, OptionalInt decimals) {
    try (Table table = PythonPipes.open(request.file(), request.options())) {
      return StoredTable.read(table, decimals);
    }
  }

  public Map<String, StoredTable> tables() {
    return tables;
  }

  public List<Header> headers() {
    return tables.values().stream().map(Header::of).toList();
  }

  /** Refuses tables whose numbers of rows differ, unless they are joined. */
  public void requireSameRows(String why) {
    StoredTable first = tables.values().iterator().next();
    for (StoredTable table : tables.values()) {
      if (table.rows() != first.rows() && !table.roles().rules().joins()) {
        throw new BadInputException(
            first.name()
                + " has "
                + first.rows()
                + " rows of data and "
                + table.name()
                + " has "
                + table.rows()
                + ", but "
                + why
                + " ("
                + remarks()
                + ")");
      }
    }
  }

  /** What the readers decided, such as which files have a header. */
  public String remarks() {
    Set<String> remarks = new LinkedHashSet<>();
    for (StoredTable table : tables.values()) {
      remarks.add(table.remarks());
    }
    remarks.remove("");
    return String.join("; ", remarks);
  }

  @Override
  public void close() {
    for (StoredTable table : tables.values()) {
      table.close();
    }
  }
}
