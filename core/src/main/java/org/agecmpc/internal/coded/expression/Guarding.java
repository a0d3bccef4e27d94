package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;

/**
 * Gives each tile of a covered result its {@link Guard}. Checksums are more columns of a factor, so
 * the workers form and hide them like any others, and they follow from the tile and the seeds.
 */
final class Guarding {

  private final Tiling plain;
  private final int count;
  private final boolean keyed;

  private Guarding(Tiling plain, int count, boolean keyed) {
    this.plain = plain;
    this.count = count;
    this.keyed = keyed;
  }

  /** Appends so many checksums for each owner, to a tiling in which {@link Coverage} saw no gap. */
  static Tiling of(Tiling plain, int count, boolean keyed) {
    Guarding guarding = new Guarding(plain, count, keyed);
    return new Tiling(
        plain.products().stream().map(guarding::widen).toList(),
        plain.tiles().stream().map(guarding::guard).toList());
  }

  private Product widen(Product product) {
    Linear left = product.left();
    Linear right = product.right();
    if (!product.entrywise()) {
      return new Product(withChecksums(left), withChecksums(right), false);
    }
    // [A, uA, A] times [B, B, vB], with as many of each as there are checksums.
    Linear a = left;
    Linear b = right;
    for (int k = 0; !left.isPublic() && k < count; k++) {
      a = beside(a, multiple(left, k));
      b = beside(b, right);
    }
    for (int k = 0; !right.isPublic() && k < count; k++) {
      a = beside(a, left);
      b = beside(b, multiple(right, k));
    }
    return new Product(a, b, true);
  }

  private Linear withChecksums(Linear form) {
    return form.isPublic() ? form : beside(form, checksum(form, Atom.Checksum.ALL, count));
  }

  private static Linear multiple(Linear form, int which) {
    return checksum(form, which, form.columns());
  }

  private static Linear checksum(Linear form, int which, int columns) {
    return Linear.of(
        new Atom.Checksum(owner(form).orElseThrow(), which), false, form.rows(), columns);
  }

  private static Linear beside(Linear first, Linear second) {
    if ((long) first.columns() + second.columns() > Integer.MAX_VALUE / 2) {
      throw new BadInputException(
          "with its checksums a factor would be too wide; compute some columns at a time");
    }
    return first.plus(second, 0, first.columns());
  }

  private static OptionalInt owner(Linear form) {
    return Coverage.owners(form).stream().mapToInt(Integer::intValue).findFirst();
  }

  private Tile guard(Tile tile) {
    Linear form = tile.form();
    List<Product> products = Coverage.productsOf(plain, form);
    if (products.isEmpty()) {
      return keyed && !form.isPublic()
          ? tile.guarded(
              withChecksums(form),
              new Guard.Border(form.rows(), form.columns(), OptionalInt.empty(), owner(form)))
          : tile.guarded(form, new Guard.Surplus());
    }
    Product first = products.get(0);
    Product wide = widen(first);
    List<Term> terms = new ArrayList<>();
    for (Term term : form.terms()) {
      terms.add(new Term(term.atom(), false, term.factor(), 0, 0, wide.rows(), wide.columns()));
    }
    Guard border =
        new Guard.Border(form.rows(), form.columns(), owner(first.left()), owner(first.right()));
    return tile.guarded(
        new Linear(wide.rows(), wide.columns(), terms),
        first.entrywise() ? new Guard.Multiples(form.columns(), border.owners()) : border);
  }
}
