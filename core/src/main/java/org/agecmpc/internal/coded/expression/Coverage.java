package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Decides whether checksums can cover a result. A checksum's secret is one owner's, so each factor
 * must be one owner's too; and a chain would carry a worker's error into a product with secrets.
 *
 * @param tiling the result, cut so that each tile needs one guard
 * @param gap why it is not covered, if so
 */
record Coverage(Tiling tiling, Optional<String> gap) {

  /** Owners square even a wide table themselves if nothing else covers the result. */
  static Coverage of(List<Product> written, Linear result, boolean keyed) {
    Coverage cheap = of(Tiling.of(written, result, Economy.OWN_BLOCKS), keyed);
    return cheap.gap.isEmpty()
        ? cheap
        : of(Tiling.of(written, result, Economy.EVERY_OWN_BLOCK), keyed);
  }

  private static Coverage of(Tiling given, boolean keyed) {
    List<Tile> tiles = new ArrayList<>();
    for (Tile tile : given.tiles()) {
      boolean onlySum = !keyed && productsOf(given, tile.form()).isEmpty();
      tiles.addAll(onlySum ? List.of(tile) : apart(tile));
    }
    Tiling tiling = new Tiling(given.products(), tiles);
    if (keyed && tiles.stream().allMatch(tile -> tile.form().isPublic())) {
      return new Coverage(tiling, Optional.of("uses no private input"));
    }
    return new Coverage(
        tiling,
        tiles.stream().flatMap(tile -> gap(tiling, tile.form(), keyed).stream()).findFirst());
  }

  /** A tile for each rectangle that terms cover, unless two of those overlap. */
  private static List<Tile> apart(Tile tile) {
    Map<List<Integer>, List<Term>> byPlace = new LinkedHashMap<>();
    for (Term term : tile.form().terms()) {
      byPlace
          .computeIfAbsent(
              List.of(term.row(), term.column(), term.rows(), term.columns()),
              place -> new ArrayList<>())
          .add(term);
    }
    List<Term> seen = new ArrayList<>();
    List<Tile> parts = new ArrayList<>();
    for (List<Term> terms : byPlace.values()) {
      Term first = terms.get(0);
      if (seen.stream().anyMatch(other -> overlap(first, other))) {
        return List.of(tile);
      }
      seen.add(first);
      List<Term> moved = terms.stream().map(one -> one.moved(-one.row(), -one.column())).toList();
      parts.add(
          new Tile(
              new Linear(first.rows(), first.columns(), moved),
              tile.row() + first.row(),
              tile.column() + first.column(),
              tile.mirrored()));
    }
    return parts;
  }

  private static boolean overlap(Term a, Term b) {
    return a.row() < b.row() + b.rows()
        && b.row() < a.row() + a.rows()
        && a.column() < b.column() + b.columns()
        && b.column() < a.column() + a.columns();
  }

  private static Optional<String> gap(Tiling tiling, Linear form, boolean keyed) {
    List<Product> products = productsOf(tiling, form);
    if (products.isEmpty()) {
      // The gate on the keys makes a sum a product, which no surplus shows to be right.
      return keyed && owners(form).size() > 1
          ? Optional.of("adds up several owners' blocks under a check of keys")
          : Optional.empty();
    }
    Product first = products.get(0);
    for (Product product : products) {
      for (Linear factor : List.of(product.left(), product.right())) {
        if (!productsOf(tiling, factor).isEmpty()) {
          return Optional.of("multiplies a product again");
        } else if (owners(factor).size() > 1) {
          return Optional.of("has a factor that is made of several inputs");
        }
      }
      if (product.left().isPublic() && product.right().isPublic()) {
        return Optional.of("multiplies two public matrices");
      }
    }
    boolean alike =
        products.size() == form.terms().size()
            && form.terms().stream().allMatch(term -> term.fills(form.rows(), form.columns()))
            && products.stream()
                .allMatch(
                    other ->
                        other.entrywise() == first.entrywise()
                            && owners(other.left()).equals(owners(first.left()))
                            && owners(other.right()).equals(owners(first.right())));
    return alike ? Optional.empty() : Optional.of("adds something else to a product");
  }

  /** The products that a sum holds, in the order of its terms. */
  static List<Product> productsOf(Tiling tiling, Linear form) {
    List<Product> products = new ArrayList<>();
    for (Term term : form.terms()) {
      if (term.atom() instanceof Atom.Held held) {
        products.add(tiling.products().get(held.product()));
      }
    }
    return products;
  }

  /** The inputs whose sources contribute to a sum. */
  static Set<Integer> owners(Linear form) {
    Set<Integer> owners = new TreeSet<>();
    for (Term term : form.terms()) {
      if (term.atom() instanceof Atom.Owned owned) {
        owners.add(owned.input());
      }
    }
    return owners;
  }
}
