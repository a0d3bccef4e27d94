package org.agecmpc.internal.job;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.code.search.PointSearch;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Crt;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;

/**
 * The table of an owner of weights, with one more column that is 1 where the weight is above zero.
 * Only those rows count as used: else rows without weight could lift a level over the minimum.
 */
final class WeightedTable implements Secret {
  /** The added column. */
  static final Attribute FLAG = new Attribute("(weighted)", new Type.Bool());

  private static final int CHUNK_CELLS = 1 << 16;

  private final Secret table;
  private final int width;
  private final BitSet positive = new BitSet();

  /** Reads the weights in a column, and refuses negative ones. */
  WeightedTable(Declaration owner, int column, Secret table) {
    this.table = table;
    this.width = owner.columns().size();
    Column weights = owner.columns().get(column);
    List<Field> fields = fieldsAbove(weights.unscaledBound().shiftLeft(1));
    int step = Math.max(1, CHUNK_CELLS / width);
    int[] cells = new int[step * width];
    for (int first = 0; first < owner.rows(); first += step) {
      int rows = Math.min(step, owner.rows() - first);
      int[][] residues = new int[fields.size()][rows];
      for (int prime = 0; prime < residues.length; prime++) {
        Field field = fields.get(prime);
        table.residues(field, first, rows, cells);
        for (int row = 0; row < rows; row++) {
          residues[prime][row] = cells[row * width + column];
        }
        Arithmetic.scale(field, field.power(10, weights.decimals()), residues[prime], 0, rows);
      }
      Crt units = new Crt(fields, residues, rows);
      for (int row = 0; row < rows; row++) {
        int sign = units.get(row).signum();
        if (sign < 0) {
          throw new BadInputException(
              "%s: the weight in data row %s is negative; weights must be zero or more"
                  .formatted(owner.name(), first + row + 1));
        }
        positive.set(first + row, sign > 0);
      }
    }
  }

  /** The declaration of such a table. */
  static Declaration declare(Declaration owner) {
    List<Column> columns = new ArrayList<>(owner.columns());
    columns.add(Declaration.INDICATOR);
    List<String> names = new ArrayList<>(owner.columnNames());
    if (!names.isEmpty()) {
      names.add(FLAG.name());
    }
    return new Declaration(
        owner.name(), owner.rows(), columns, names, owner.presence(), owner.categories());
  }

  private static List<Field> fieldsAbove(BigInteger range) {
    List<Field> fields = new ArrayList<>();
    BigInteger product = BigInteger.ONE;
    int below = Field.LIMIT;
    do {
      Field field = Objects.requireNonNull(PointSearch.fieldBelow(below, 0));
      fields.add(field);
      below = field.prime();
      product = product.multiply(BigInteger.valueOf(below));
    } while (product.compareTo(range) <= 0);
    return fields;
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    table.residues(field, firstRow, rows, into);
    for (int row = rows - 1; row >= 0; row--) {
      System.arraycopy(into, row * width, into, row * (width + 1), width);
      into[row * (width + 1) + width] = positive.get(firstRow + row) ? 1 : 0;
    }
  }

  @Override
  public KeyDigest keys() {
    return table.keys();
  }

  @Override
  public void keyHashes(int firstRow, int rows, byte[] into) {
    table.keyHashes(firstRow, rows, into);
  }
}
