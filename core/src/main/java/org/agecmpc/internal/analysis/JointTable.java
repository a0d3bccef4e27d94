package org.agecmpc.internal.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.number.Category;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Variables;

/**
 * What is public about the one table that the owners' tables make. Its columns are theirs without
 * the presence columns, so a category has one for every level.
 */
public final class JointTable {
  private final List<Declaration> owners;
  private final Split split;
  private final List<String> names = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<Category> categories = new ArrayList<>();

  /** The columns as their owners know them, where a category is one, and where each starts. */
  private final List<String> sourceNames;

  private final List<Integer> sourceColumns = new ArrayList<>();
  private final OptionalInt weights;

  /**
   * Puts the owners' tables together, or throws if they do not fit.
   *
   * @param joined whether rows are matched on keys, so that the owners' numbers of rows may differ
   * @param weights the column of weights, or ""
   */
  public JointTable(List<Declaration> owners, Split split, boolean joined, String weights) {
    this.owners = List.copyOf(owners);
    this.split = split;
    List<Declaration> sources = owners.stream().map(owner -> source(owner, joined)).toList();
    Gram.requireFit(sources, split);
    this.sourceNames = Gram.names(sources, split);
    if (split == Split.ROWS) {
      append(owners.get(0));
      owners.forEach(this::widen);
    } else {
      owners.forEach(this::append);
    }
    this.weights = weights.isEmpty() ? OptionalInt.empty() : OptionalInt.of(findWeights(weights));
  }

  private static Declaration source(Declaration owner, boolean joined) {
    List<Column> shape = Collections.nCopies(owner.sourceColumns().size(), Declaration.INDICATOR);
    return new Declaration(owner.name(), joined ? 1 : owner.rows(), shape, owner.sourceNames());
  }

  private void append(Declaration owner) {
    List<Integer> starts = owner.sourceColumns();
    List<Integer> categorical = owner.sourceCategories();
    for (int source = 0; source < starts.size(); source++) {
      String name = sourceNames.get(sourceColumns.size());
      sourceColumns.add(names.size());
      if (categorical.contains(source)) {
        List<String> levels = owner.categories().get(categorical.indexOf(source)).levels();
        Category category = new Category(name, names.size(), levels);
        categories.add(category);
        IntStream.range(0, levels.size()).forEach(level -> names.add(category.term(level)));
        columns.addAll(Collections.nCopies(levels.size(), Declaration.INDICATOR));
      } else {
        names.add(name);
        columns.add(owner.columns().get(starts.get(source)));
      }
    }
  }

  /** Makes room for the values of one more owner of rows. */
  private void widen(Declaration owner) {
    Declaration first = owners.get(0);
    for (int source = 0; source < sourceNames.size(); source++) {
      if (!levels(first, source).equals(levels(owner, source))) {
        throw new BadInputException(
            "column \"%s\" has other levels in %s than in %s; a split by rows needs the same levels in the same order, so list all of them for every input"
                .formatted(sourceNames.get(source), owner.name(), first.name()));
      }
    }
    for (int column = 0; column < columns.size(); column++) {
      Column known = columns.get(column);
      Column own = owner.columns().get(column + firstValue(owner));
      columns.set(
          column,
          new Column(
              Math.max(known.decimals(), own.decimals()),
              known.bound().max(own.bound()),
              known.rounded() || own.rounded()));
    }
  }

  private static List<String> levels(Declaration owner, int source) {
    int category = owner.categories().isEmpty() ? -1 : owner.sourceCategories().indexOf(source);
    return category < 0 ? List.of() : owner.categories().get(category).levels();
  }

  /** The first column of an owner's table that is not its presence. */
  static int firstValue(Declaration owner) {
    return owner.presence() ? 1 : 0;
  }

  private int findWeights(String wanted) {
    int column = find(wanted, "the weight");
    if (categoryAt(column).isPresent()) {
      throw new BadInputException("the weights \"" + wanted + "\" must be numbers, not levels");
    }
    return column;
  }

  /** Finds an owner's column by its name or its number from 1; of a category, the first level. */
  int find(String wanted, String role) {
    return sourceColumns.get(new Variables(owners, split).indexOf(wanted, role));
  }

  Optional<Category> categoryAt(int firstColumn) {
    return categories.stream().filter(each -> each.firstColumn() == firstColumn).findFirst();
  }

  public List<Declaration> owners() {
    return owners;
  }

  public Split split() {
    return split;
  }

  /** The most rows that can be used. */
  public long mostRows() {
    return split == Split.ROWS
        ? owners.stream().mapToLong(Declaration::rows).sum()
        : owners.stream().mapToLong(Declaration::rows).max().orElseThrow();
  }

  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  public List<Category> categories() {
    return Collections.unmodifiableList(categories);
  }

  public OptionalInt weights() {
    return weights;
  }

  /** The column of an input's own table that holds the weights, if it has them. */
  OptionalInt weightsOf(int input) {
    int column = weights.orElse(-1);
    for (int before = 0; split == Split.COLUMNS && before < input; before++) {
      column -= owners.get(before).columns().size() - firstValue(owners.get(before));
    }
    Declaration owner = owners.get(input);
    return column >= 0 && column + firstValue(owner) < owner.columns().size()
        ? OptionalInt.of(column + firstValue(owner))
        : OptionalInt.empty();
  }

  /** The columns of a model: all but the weights and each category's first level. */
  public int[] terms() {
    return IntStream.range(0, names.size())
        .filter(column -> column != weights.orElse(-1) && categoryAt(column).isEmpty())
        .toArray();
  }

  /** The columns that are neither levels nor the weights. */
  int[] numbers() {
    return IntStream.of(terms()).filter(sourceColumns::contains).toArray();
  }
}
