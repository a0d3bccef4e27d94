package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;

/**
 * Checks keys inside the computation. Let D hold the differences between the owners' key digests,
 * and R be the sum of a uniform matrix from every source. RᵀD is zero if the keys agree and uniform
 * if they do not. Added to the result it destroys it on a "no", with no party trusted to stop; on
 * its own it is the yes or no.
 */
final class KeyGate {
  /** A "no" passes for a "yes" if this many residues of 16 bits or more are all zero. */
  private static final int CHECK_ROWS = 8;

  private final List<Product> products;
  private final int owners;

  KeyGate(List<Product> products, List<Declaration> inputs) {
    this.products = new ArrayList<>(products);
    this.owners = inputs.size();
    if (owners < 2) {
      throw new BadInputException("checking keys needs at least two private inputs");
    }
    Declaration first = inputs.get(0);
    for (Declaration input : inputs) {
      if (input.rows() != first.rows()) {
        throw new BadInputException(
            "checking keys needs the same rows in every input, but "
                + first.name()
                + " has "
                + first.rows()
                + " and "
                + input.name()
                + " has "
                + input.rows()
                + "; to use the rows that all owners have, pass "
                + Setting.JOIN
                + " in place of "
                + Setting.KEY);
      }
    }
  }

  /** The given products, and then the gate's own. */
  List<Product> products() {
    return List.copyOf(products);
  }

  Tile cover(Tile tile) {
    Linear form = tile.form();
    return tile.with(form.plus(noiseUnlessEqual(form.rows(), form.columns()), 0, 0));
  }

  Linear check() {
    return noiseUnlessEqual(CHECK_ROWS, 1);
  }

  /** Each column of the result meets rows of R of its own, so all its cells are independent. */
  private Linear noiseUnlessEqual(int rows, int columns) {
    long depth = (long) KeyDigest.LIMBS * columns * (owners - 1);
    if (depth > Declaration.MAX_ROWS) {
      throw new BadInputException("the result has too many columns for a check of keys");
    }
    int height = KeyDigest.LIMBS * columns;
    Linear minusFirst =
        Linear.of(new Atom.Keys(0), false, height, columns).times(BigDecimal.ONE.negate());
    Linear differences = new Linear((int) depth, columns, List.of());
    Linear noise = new Linear((int) depth, rows, List.of());
    for (int owner = 0; owner < owners; owner++) {
      noise = noise.plus(Linear.of(new Atom.Noise(owner), false, (int) depth, rows), 0, 0);
      if (owner > 0) {
        Linear own = Linear.of(new Atom.Keys(owner), false, height, columns);
        differences = differences.plus(own.plus(minusFirst, 0, 0), (owner - 1) * height, 0);
      }
    }
    // Two products of noise may read alike, but each must be a draw of its own: one that was used
    // twice could be subtracted from what it covers.
    products.add(new Product(noise, differences, false));
    return Linear.of(new Atom.Held(products.size() - 1), false, rows, columns);
  }
}
