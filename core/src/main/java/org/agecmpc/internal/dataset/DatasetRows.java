package org.agecmpc.internal.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.ChosenRows;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.RowLayout;
import org.agecmpc.internal.table.plain.Table;
import org.agecmpc.internal.table.plain.TypedKey;
import org.agecmpc.internal.table.plain.TypedTable;

/** An owner's table, read to its end and checked before anything is shared. */
public final class DatasetRows implements OwnRows {

  private static final int MOST_LISTED = 10;

  /** A matrix whose floats all print with at most so many decimals has been rounded to those. */
  private static final int SHORT_DECIMALS = 8;

  private final TypedTable table;
  private final DatasetSchema schema;
  private final RowLayout layout;
  private final List<String> warnings;

  private DatasetRows(TypedTable table, DatasetSchema schema, List<String> warnings) {
    this.table = table;
    this.schema = schema;
    this.layout = new Fitting(table, schema).layout();
    this.warnings = Stream.concat(table.warnings().stream(), warnings.stream()).toList();
  }

  /** Reads a table that was opened with the {@link DeclaredColumns} of this schema. */
  public static DatasetRows read(Table table, DatasetSchema schema) {
    String limit =
        "the data set takes %s in one upload; check the file, or raise rows in the data set's file"
            .formatted(schema.rows());
    return orClose(
        TypedTable.read(table, schema.rows(), limit),
        typed -> {
          new Fitting(typed, schema).check();
          return new DatasetRows(typed, schema, List.of());
        });
  }

  /** Reads a matrix. Its row names stand for a column of a key that it does not have. */
  public static DatasetRows read(
      String name, Matrix matrix, DatasetSchema schema, ReadRules rules) {
    DeclaredColumns columns = new DeclaredColumns(schema, ChosenRows.literal(rules));
    return read(ChosenRows.of(name, matrix, columns.keyNames(), columns), schema);
  }

  /**
   * Reads a table that was opened with any {@link ColumnChooser}, and derives its {@link #schema}.
   *
   * @param decimals what to round to; otherwise text is exact and floats keep 12 digits
   */
  public static DatasetRows describe(
      Table table, String name, List<String> sources, OptionalInt decimals) {
    return describe(table, name, sources, decimals, false);
  }

  /**
   * The same for a table that may be a matrix in an expression.
   *
   * @param matrix whether all its numbers get one type. A type for each column would show much of a
   *     few rows, as of one image, so a single row without a header always does.
   */
  public static DatasetRows describe(
      Table table, String name, List<String> sources, OptionalInt decimals, boolean matrix) {
    int most = DatasetSchema.mostRows(!table.roles().keys().isEmpty());
    return orClose(
        TypedTable.read(table, most, "the limit is " + most + "; split the table"),
        typed -> {
          boolean unnamed = typed.chosen().names().stream().allMatch(DatasetSchema::isUnnamed);
          boolean alike = matrix || (unnamed && typed.rows() == 1);
          if (matrix || unnamed) {
            typed.shortenFloats(Math.min(SHORT_DECIMALS, decimals.orElse(SHORT_DECIMALS)));
          }
          typed.round(alike ? OptionalInt.of(decimals.orElse(typed.commonDecimals())) : decimals);
          List<String> warnings = new ArrayList<>();
          return new DatasetRows(
              typed, new Description(typed, warnings).schema(name, sources, alike), warnings);
        });
  }

  private static DatasetRows orClose(TypedTable table, Function<TypedTable, DatasetRows> fit) {
    try {
      return fit.apply(table);
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  public DatasetSchema schema() {
    return schema;
  }

  /** The rules that the table was read by, with the schema's names for its columns. */
  public ReadRules rules() {
    return table.chosen().rules();
  }

  @Override
  public int rows() {
    return schema.padded() ? schema.rows() : table.rows();
  }

  /** The owner's rows, without padding. */
  public int rowsRead() {
    return table.rows();
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    Objects.checkFromIndexSize(firstRow, rows, rows());
    table.residues(field, layout, firstRow, rows, into);
  }

  @Override
  public void keyHashes(int firstRow, int rows, byte[] into) {
    keyHashes(0, firstRow, rows, into);
  }

  @Override
  public void keyHashes(int key, int firstRow, int rows, byte[] into) {
    Objects.checkFromIndexSize(firstRow, rows, rows());
    table.key(key).hashes(firstRow, rows, into);
  }

  /** How the values of a key are spelled. */
  public Set<TypedKey.Habit> habits(int key) {
    return table.key(key).habits();
  }

  /** Differs whenever the rows do. It must not leave their owner, since it confirms a guess. */
  public String fingerprint() {
    return table.fingerprint(layout);
  }

  /** What the reader decided, for the summary line. May be empty. */
  public String remarks() {
    return table.remarks();
  }

  /** What the owner should be told, although the table was accepted. */
  public List<String> warnings() {
    return warnings;
  }

  /** Names the table's columns that are not in the data set, if there are any. */
  public Optional<String> leftOut() {
    List<String> unused = table.chosen().roles().unusedNames();
    if (unused.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        table.name()
            + ": left out, since the data set does not have "
            + (unused.size() == 1 ? "it: " : "them: ")
            + unused.stream().limit(MOST_LISTED).collect(Collectors.joining("\", \"", "\"", "\""))
            + (unused.size() > MOST_LISTED
                ? " and " + (unused.size() - MOST_LISTED) + " more"
                : ""));
  }

  @Override
  public void close() {
    table.close();
  }
}
