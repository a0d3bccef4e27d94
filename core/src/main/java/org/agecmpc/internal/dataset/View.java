package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * The table that a question reads of a data set: the chosen columns, and then a flag for each one
 * whose gaps leave a row out. All are sums of stored columns, so reading it takes no traffic.
 */
public final class View {
  private final String name;
  private final boolean named;
  private final List<ViewColumn> columns;

  private View(String name, boolean named, List<ViewColumn> columns) {
    this.named = named;
    this.name = name;
    this.columns = List.copyOf(columns);
  }

  /** Reads a data set as selected, or says why it cannot be read so. */
  public static View of(DatasetSchema dataset, DatasetInput selection) {
    Schema layout = dataset.schema();
    List<Integer> chosen =
        selection.columns().isEmpty()
            ? IntStream.range(0, dataset.columns().size())
                .filter(at -> !(layout.get(at).type() instanceof Type.Key))
                .boxed()
                .toList()
            : selection.columns().stream()
                .map(column -> selection.columnIn(dataset, column))
                .toList();
    if (chosen.isEmpty() || Set.copyOf(chosen).size() < chosen.size()) {
      throw new BadInputException(
          selection.name()
              + (chosen.isEmpty()
                  ? " has nothing but keys to compute with"
                  : " has a column named twice in " + Setting.COLUMNS));
    }
    return new View(
        selection.name(),
        dataset.hasNames(),
        chosen.stream().map(at -> ViewColumn.of(dataset, layout, at, selection)).toList());
  }

  /** Gives tables that go below one another the levels and the flags of all. */
  public static List<View> united(List<View> views) {
    int count = views.get(0).columns.size();
    if (views.stream().anyMatch(view -> view.columns.size() != count)) {
      return views;
    }
    return views.stream()
        .map(
            view ->
                new View(
                    view.name,
                    view.named,
                    IntStream.range(0, count)
                        .mapToObj(
                            at ->
                                united(
                                    view.columns.get(at),
                                    views.stream().map(other -> other.columns.get(at)).toList()))
                        .toList()))
        .toList();
  }

  private static ViewColumn united(ViewColumn own, List<ViewColumn> all) {
    ViewColumn column = all.stream().anyMatch(one -> one.known().isPresent()) ? own.flagged() : own;
    return own.levels().isEmpty() || all.stream().allMatch(one -> one.levels().equals(own.levels()))
        ? column
        : column.withLevels(
            Category.sorted(all.stream().flatMap(one -> one.levels().stream()).toList()));
  }

  /**
   * The same as an expression sees it: each level but a category's first is a column of numbers.
   */
  public View ofTerms() {
    List<ViewColumn> terms = new ArrayList<>();
    for (ViewColumn column : columns) {
      if (column.levels().isEmpty()) {
        terms.add(column);
      }
      for (int level = 1; level < column.levels().size(); level++) {
        Attribute term =
            new Attribute(
                column.attribute().name() + "=" + column.levels().get(level),
                new Type.Decimal(0, BigInteger.ONE));
        terms.add(
            new ViewColumn(
                term, List.of(column.values().get(level)), column.known(), column.stored()));
      }
    }
    if (terms.isEmpty()) {
      throw new BadInputException(name + " has no column to compute with; select one");
    }
    return new View(name, named, terms);
  }

  /** The chosen columns, as an owner would declare them for a job. */
  public Declaration declare(int rows) {
    List<Column> shared = new ArrayList<>();
    List<String> names = new ArrayList<>();
    List<Category> categories = new ArrayList<>();
    for (ViewColumn column : columns) {
      Type type = column.attribute().type();
      if (column.levels().isEmpty()) {
        shared.add(
            new Column(
                type.scale(),
                new BigDecimal(type.bound(), type.scale()),
                column.stored().rounded()));
        // As in a file without a header, only the terms of levels have names.
        String called = column.attribute().name();
        names.add(named || called.contains("=") ? called : "");
      } else {
        Category category = new Category(column.attribute().name(), shared.size(), column.levels());
        categories.add(category);
        shared.addAll(Collections.nCopies(type.width(), Declaration.INDICATOR));
        IntStream.range(0, type.width()).mapToObj(category::term).forEach(names::add);
      }
    }
    boolean any = !names.stream().allMatch(String::isEmpty);
    return new Declaration(name, rows, shared, any ? names : List.of(), false, categories);
  }

  /** The number of flags. */
  public int flags() {
    return (int) columns.stream().filter(column -> column.known().isPresent()).count();
  }

  /** What is known of the values in one of the declared columns. */
  public DatasetColumn stored(int place) {
    return columns.stream()
        .flatMap(column -> Collections.nCopies(column.values().size(), column.stored()).stream())
        .toList()
        .get(place);
  }

  /** The declared columns, and then the flags. */
  List<Formula> formulas() {
    return Stream.concat(
            columns.stream().flatMap(column -> column.values().stream()),
            columns.stream().flatMap(column -> column.known().stream()))
        .toList();
  }
}
