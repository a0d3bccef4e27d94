package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * The public description of a computation: products in the order that workers form them, and the
 * linear forms that the master learns.
 *
 * @param inputs the private inputs; an input's position is its source's number
 * @param result the result's shape, bounds and labels
 * @param tiles how the result is formed from the products
 * @param keyCheck if keys are checked, a vector that is zero if they agree and uniform if not
 * @param nameClash if columns are paired against their names, which ones
 * @param written the products before any rearranging, in whose terms the result is given
 * @param checksums if each tile has a {@link Guard}, their size
 */
public record Circuit(
    List<Declaration> inputs,
    List<Product> products,
    Value result,
    List<Tile> tiles,
    Optional<Linear> keyCheck,
    Optional<String> nameClash,
    List<Product> written,
    Optional<Checksums> checksums) {

  /** The most cells of a public matrix. */
  public static final int MAX_PUBLIC_CELLS = 1 << 22;

  /**
   * Parses and lowers an expression.
   *
   * @param known public matrices by name
   * @param checkKeys whether to release the result only if all inputs have the same keys
   */
  public static Circuit of(
      String expression,
      List<Declaration> inputs,
      Map<String, Matrix> known,
      boolean checkKeys,
      Economy economy) {
    Expr root = Parser.parse(expression, inputs, known);
    Lowering lowering = new Lowering(inputs, known);
    Value result = lowering.lower(root, false);
    Tiling tiling = Tiling.of(lowering.products(), result.form(), economy);
    return new Circuit(
            List.copyOf(inputs),
            tiling.products(),
            result,
            tiling.tiles(),
            Optional.empty(),
            lowering.order.clash(),
            lowering.products(),
            Optional.empty())
        .gated(checkKeys);
  }

  /** What the expression does that checksums cannot cover, such as "multiplies a product again". */
  public Optional<String> checksumGap() {
    return Coverage.of(written, result.form(), keyCheck.isPresent()).gap();
  }

  /** The same computation with checksums, if it has no {@link #checksumGap}. */
  public Circuit with(Checksums size) {
    boolean keyed = keyCheck.isPresent();
    Coverage coverage = Coverage.of(written, result.form(), keyed);
    if (coverage.gap().isPresent()) {
      throw new IllegalStateException("checksums cannot cover what " + coverage.gap().get());
    }
    Tiling guarded = Guarding.of(coverage.tiling(), size.count(), keyed);
    return new Circuit(
            inputs,
            guarded.products(),
            result,
            guarded.tiles(),
            Optional.empty(),
            nameClash,
            written,
            Optional.of(size))
        .gated(keyed);
  }

  /** The gate comes last, so that where keys differ it destroys the checksums too. */
  private Circuit gated(boolean checkKeys) {
    if (!checkKeys) {
      return this;
    }
    KeyGate gate = new KeyGate(products, inputs);
    List<Tile> covered = new ArrayList<>(tiles);
    covered.replaceAll(
        tile -> covered.size() > 1 && tile.form().isPublic() ? tile : gate.cover(tile));
    Optional<Linear> check = Optional.of(gate.check());
    return new Circuit(
        inputs, gate.products(), result, covered, check, nameClash, written, checksums);
  }

  /**
   * Refuses to pair columns that have the same names in another order. Whoever brings data calls
   * this; a worker does not, since it must open every job that it has stored.
   */
  public Circuit requireNamesInOrder() {
    if (nameClash.isPresent()) {
      throw new BadInputException(nameClash.get());
    }
    return this;
  }
}
