package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites products of stacked matrices as products of their blocks. Then no source shares the
 * zeros around its own columns, and a block that one owner can compute needs no worker.
 */
final class BlockProducts {
  /** More blocks than this cost more in messages than they save, so the product stays whole. */
  private static final int MAX_BLOCKS = 4096;

  /** The widest table whose Gram matrix costs its owner less than sharing the table does. */
  private static final int MAX_OWN_COLUMNS = 512;

  private final Economy economy;
  private final List<Product> products = new ArrayList<>();
  private final Map<Product, Integer> numbers = new HashMap<>();

  /** What stands for each product of the circuit as it was written. */
  private final List<Linear> replacements = new ArrayList<>();

  BlockProducts(List<Product> written, Economy economy) {
    this.economy = economy;
    for (Product product : written) {
      Linear left = rewrite(product.left());
      Linear right = rewrite(product.right());
      replacements.add(
          product.entrywise() ? held(new Product(left, right, true)) : inBlocks(left, right));
    }
  }

  List<Product> products() {
    return products;
  }

  /** The same matrix, in terms of the new products. */
  Linear rewrite(Linear form) {
    List<Term> terms = new ArrayList<>();
    for (Term term : form.terms()) {
      if (term.atom() instanceof Atom.Held held) {
        for (Term part : replacements.get(held.product()).terms()) {
          terms.add(part.times(term.factor()).moved(term.row(), term.column()));
        }
      } else {
        terms.add(term);
      }
    }
    return new Linear(form.rows(), form.columns(), terms);
  }

  private Linear inBlocks(Linear left, Linear right) {
    List<Term> both = Stream.concat(left.terms().stream(), right.terms().stream()).toList();
    List<Bands.Band> bands = Bands.ofRows(both);
    List<Bands.Band> down = Bands.ofColumns(left.terms());
    List<Bands.Band> across = Bands.ofColumns(right.terms());
    if ((long) bands.size() * down.size() * across.size() > MAX_BLOCKS
        || both.stream().anyMatch(term -> term.atom() instanceof Atom.Held)) {
      return held(new Product(left, right, false));
    }
    List<Term> terms = new ArrayList<>();
    for (Bands.Band band : bands) {
      for (Bands.Band rows : down) {
        Linear a = Bands.cut(left, band, rows);
        for (Bands.Band columns : across) {
          Linear b = Bands.cut(right, band, columns);
          if (!a.terms().isEmpty() && !b.terms().isEmpty()) {
            terms.add(block(a, b).moved(rows.first(), columns.first()));
          }
        }
      }
    }
    return terms.isEmpty()
        ? held(new Product(left, right, false))
        : new Linear(left.columns(), right.columns(), terms);
  }

  private Term block(Linear a, Linear b) {
    Term x = a.terms().get(0);
    Term y = b.terms().get(0);
    BigDecimal factor = x.factor().multiply(y.factor());
    if (isOnes(a) && isOnes(b)) {
      BigDecimal count = factor.multiply(BigDecimal.valueOf(a.rows()));
      return new Term(new Atom.Ones(), false, count, 0, 0, 1, 1);
    }
    int input = Math.max(inputOf(a), inputOf(b));
    boolean cheap = a.columns() <= Math.min(MAX_OWN_COLUMNS, a.rows()) || isOnes(a) || isOnes(b);
    if ((economy == Economy.EVERY_OWN_BLOCK || (economy == Economy.OWN_BLOCKS && cheap))
        && input >= 0
        && (isOnes(a) || inputOf(a) == input)
        && (isOnes(b) || inputOf(b) == input)) {
      Atom own = new Atom.OwnProduct(input, isOnes(a), isOnes(b));
      return new Term(own, false, factor, 0, 0, a.columns(), b.columns());
    }
    return held(new Product(a, b, false)).terms().get(0);
  }

  private static boolean isOnes(Linear form) {
    return form.columns() == 1 && lone(form) instanceof Atom.Ones;
  }

  /** The input that the matrix is a multiple of, or −1. */
  private static int inputOf(Linear form) {
    return lone(form) instanceof Atom.Input input && !form.terms().get(0).transposed()
        ? input.input()
        : -1;
  }

  private static @Nullable Atom lone(Linear form) {
    Term first = form.terms().get(0);
    return form.terms().size() == 1 && first.fills(form.rows(), form.columns())
        ? first.atom()
        : null;
  }

  private Linear held(Product product) {
    if (numbers.putIfAbsent(product, products.size()) == null) {
      products.add(product);
    }
    Atom atom = new Atom.Held(Objects.requireNonNull(numbers.get(product)));
    return Linear.of(atom, false, product.rows(), product.columns());
  }
}
