package org.agecmpc.internal.job;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;
import org.agecmpc.internal.table.plain.StoredTable;

/**
 * The target among the owners' tables. Only its owner can see that it holds nothing but 0 and 1.
 *
 * @param column its column in the joint table
 */
record YesNoTarget(JointTable table, int column) implements Lowered.Owners {
  private static final int CELLS_AT_ONCE = 1 << 16;

  /** Throws if this input has the target, and any other value in it. */
  @Override
  public Secret prepare(int input, Secret own) {
    yesNoColumn(input).ifPresent(place -> check(table.owners().get(input), place, own));
    return own;
  }

  @Override
  public OptionalInt yesNoColumn(int input) {
    return table.placeIn(input, column);
  }

  private void check(Declaration owner, int place, Secret own) {
    // A job declares rounding for a whole input; only the table knows of this column.
    if (own instanceof StoredTable read
        && read.declare(owner.name()).columns().get(place).rounded()) {
      throw refusal(owner.name());
    }
    List<Field> fields = fields(owner.columns().get(place));
    int width = owner.columns().size();
    int step = Math.max(1, CELLS_AT_ONCE / width);
    int[][] cells = new int[fields.size()][step * width];
    for (int first = 0; first < owner.rows(); first += step) {
      int rows = Math.min(step, owner.rows() - first);
      for (int prime = 0; prime < cells.length; prime++) {
        own.residues(fields.get(prime), first, rows, cells[prime]);
      }
      for (int at = place; at < rows * width; at += width) {
        if (!isYesOrNo(cells, at)) {
          throw refusal("row " + (first + at / width + 1) + " of " + owner.name());
        }
      }
    }
  }

  private BadInputException refusal(String where) {
    return new BadInputException(
        "the target \"%s\" is not yes/no in %s; a logistic fit needs 0 and 1, yes and no, true and false, or a category with two levels"
            .formatted(table.schema().name(column), where));
  }

  private static boolean isYesOrNo(int[][] residues, int at) {
    boolean answer = residues[0][at] == 0 || residues[0][at] == 1;
    for (int[] others : residues) {
      answer &= others[at] == residues[0][at];
    }
    return answer;
  }

  /** So many primes that no other value of the column agrees with 0 or 1 in all of them. */
  private static List<Field> fields(Column declared) {
    BigInteger distance = declared.unscaledBound().add(BigInteger.TEN.pow(declared.decimals()));
    List<Field> fields = new ArrayList<>();
    BigInteger product = BigInteger.ONE;
    for (int candidate = Field.LIMIT - 1; product.compareTo(distance) <= 0; candidate -= 2) {
      if (Field.isPrime(candidate)) {
        fields.add(new Field(candidate));
        product = product.multiply(BigInteger.valueOf(candidate));
      }
    }
    return fields;
  }
}
