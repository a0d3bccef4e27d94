package org.agecmpc.internal.job;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.matrix.Operand;
import org.agecmpc.internal.matrix.Program;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Extent;

/**
 * Refuses a left factor with more digits than a stored model leaves room for, and finds the way
 * out.
 */
final class ModelRoom {
  private ModelRoom() {}

  /**
   * Throws unless every left factor fits.
   *
   * @param own which of the operands are tables of the asker's own
   */
  static void require(Summary.Stepwise steps, IntPredicate own) {
    String lack = steps.program().lackOfRoom().orElse(null);
    if (lack == null) {
      return;
    }
    int decimals =
        IntStream.range(0, steps.operands().size())
            .filter(own)
            .map(at -> Extent.of(steps.operands().get(at).table().columns()).decimals())
            .max()
            .orElse(0);
    do {
      decimals--;
    } while (decimals >= 0 && rounded(steps, own, decimals).lackOfRoom().isPresent());
    throw new BadInputException(
        lack
            + "; "
            + (decimals < 0
                ? ""
                : "round your own table with " + Setting.DECIMALS.to(decimals) + ", or ")
            + "round between the layers, as in round(relu(X*W), 4)*V, which the policies must then list; or have the owners publish with fewer decimals, or with more room");
  }

  private static Program rounded(Summary.Stepwise steps, IntPredicate own, int decimals) {
    List<Operand> operands = new ArrayList<>(steps.operands());
    for (int at : IntStream.range(0, operands.size()).filter(own).toArray()) {
      Operand operand = operands.get(at);
      Declaration table = operand.table();
      // A cell may round up to its column's bound, which then grows to the next power of ten.
      List<Column> columns =
          table.columns().stream()
              .map(
                  column ->
                      new Column(
                          Math.min(decimals, column.decimals()),
                          column.bound().movePointRight(1),
                          true))
              .toList();
      operands.set(
          at,
          new Operand(
              new Declaration(table.name(), table.rows(), columns, table.columnNames()),
              operand.flags(),
              operand.model()));
    }
    return new Summary.Stepwise(steps.input(), steps.expression(), steps.known(), operands)
        .program();
  }
}
