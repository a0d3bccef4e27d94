package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A result cut into tiles, with the products that they need. A tile that mirrors another is left to
 * the master, so XᵀX takes half the products.
 */
record Tiling(List<Product> products, List<Tile> tiles) {
  /** Each tile is a message of its own and, with a check of keys, a product. */
  private static final int MAX_TILES = 128;

  /** The circuit as it was written. */
  static Tiling whole(List<Product> products, Linear result) {
    return new Tiling(products, List.of(new Tile(result, 0, 0, false)));
  }

  static Tiling of(List<Product> written, Linear result, Economy economy) {
    if (economy == Economy.NONE) {
      return whole(written, result);
    }
    BlockProducts blocks = new BlockProducts(written, economy);
    Linear form = blocks.rewrite(result);
    Tiling tiling = cut(blocks.products(), form).withoutUnusedProducts();
    if (tiling.tiles.size() > MAX_TILES || tiling.tiles.stream().allMatch(Tiling::isPublic)) {
      tiling = whole(blocks.products(), form).withoutUnusedProducts();
    }
    return tiling.products.size() > Lowering.MAX_PRODUCTS ? whole(written, result) : tiling;
  }

  private static boolean isPublic(Tile tile) {
    return tile.form().isPublic();
  }

  private static Tiling cut(List<Product> products, Linear form) {
    Map<List<Integer>, Tile> byCorner = new LinkedHashMap<>();
    List<Bands.Band> across = Bands.ofColumns(form.terms());
    for (Bands.Band rows : Bands.ofRows(form.terms())) {
      for (Bands.Band columns : across) {
        Linear part = Bands.cut(form, rows, columns);
        List<Integer> opposite = List.of(columns.first(), rows.first());
        Tile twin = byCorner.get(opposite);
        if (twin != null && mirrors(products, twin.form(), part)) {
          byCorner.put(opposite, new Tile(twin.form(), twin.row(), twin.column(), true));
        } else if (!part.terms().isEmpty()) {
          byCorner.put(
              List.of(rows.first(), columns.first()),
              new Tile(part, rows.first(), columns.first(), false));
        }
      }
    }
    return new Tiling(products, List.copyOf(byCorner.values()));
  }

  private static boolean mirrors(List<Product> products, Linear one, Linear other) {
    boolean all = one.terms().size() == other.terms().size();
    for (int k = 0; all && k < one.terms().size(); k++) {
      Term a = one.terms().get(k);
      Term b = other.terms().get(k);
      all =
          a.factor().compareTo(b.factor()) == 0
              && List.of(a.row(), a.column(), a.rows(), a.columns())
                  .equals(List.of(b.column(), b.row(), b.columns(), b.rows()))
              && mirrors(products, a.atom(), b.atom());
    }
    return all && one.rows() == other.columns() && one.columns() == other.rows();
  }

  private static boolean mirrors(List<Product> products, Atom one, Atom other) {
    if (one instanceof Atom.Held a && other instanceof Atom.Held b) {
      Product first = products.get(a.product());
      Product mirrored = new Product(/* left= */ first.right(), /* right= */ first.left(), false);
      return !first.entrywise() && products.get(b.product()).equals(mirrored);
    }
    return one instanceof Atom.OwnProduct own
        && other.equals(
            new Atom.OwnProduct(
                own.input(), /* leftOnes= */ own.rightOnes(), /* rightOnes= */ own.leftOnes()));
  }

  private Tiling withoutUnusedProducts() {
    BitSet used = new BitSet();
    tiles.forEach(tile -> mark(tile.form(), used));
    for (int k = used.length() - 1; k >= 0; k = used.previousSetBit(k - 1)) {
      mark(products.get(k).left(), used);
      mark(products.get(k).right(), used);
    }
    List<Product> kept = new ArrayList<>();
    for (int k = used.nextSetBit(0); k >= 0; k = used.nextSetBit(k + 1)) {
      Product old = products.get(k);
      kept.add(
          new Product(renumber(old.left(), used), renumber(old.right(), used), old.entrywise()));
    }
    return new Tiling(
        kept, tiles.stream().map(tile -> tile.with(renumber(tile.form(), used))).toList());
  }

  private static void mark(Linear form, BitSet used) {
    for (Term term : form.terms()) {
      if (term.atom() instanceof Atom.Held held) {
        used.set(held.product());
      }
    }
  }

  private static Linear renumber(Linear form, BitSet used) {
    List<Term> terms = new ArrayList<>();
    for (Term term : form.terms()) {
      terms.add(
          term.atom() instanceof Atom.Held held
              ? term.with(new Atom.Held(used.get(0, held.product()).cardinality()))
              : term);
    }
    return new Linear(form.rows(), form.columns(), terms);
  }
}
