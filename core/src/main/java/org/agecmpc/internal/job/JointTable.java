package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Variables;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * The one table that the owners' declared tables make, and where each owner's columns are in it.
 */
final class JointTable {
  private final List<Declaration> owners;
  private final Split split;

  /** By owner. In a split by rows all have the same, with room for the values of each. */
  private final List<Schema> parts = new ArrayList<>();

  private final Schema schema;

  /**
   * Puts the owners' tables together, or throws if they do not fit.
   *
   * @param joined whether rows are matched on keys, so that the owners' numbers of rows may differ
   */
  JointTable(List<Declaration> owners, Split split, boolean joined) {
    this.owners = List.copyOf(owners);
    this.split = split;
    List<Declaration> sources = owners.stream().map(owner -> source(owner, joined)).toList();
    Gram.requireFit(sources, split);
    List<String> names = Gram.names(sources, split);
    int first = 0;
    for (Declaration owner : owners) {
      int count = owner.sourceColumns().size();
      parts.add(schemaOf(owner, names.subList(first, first + count)));
      first += split == Split.ROWS ? 0 : count;
    }
    if (split == Split.ROWS) {
      schema = widened();
      Collections.fill(parts, schema);
    } else {
      schema = Schema.beside(parts);
    }
  }

  private static Declaration source(Declaration owner, boolean joined) {
    List<Column> shape = Collections.nCopies(owner.sourceColumns().size(), Declaration.INDICATOR);
    return new Declaration(owner.name(), joined ? 1 : owner.rows(), shape, owner.sourceNames());
  }

  /** An owner's own columns, under these names. */
  static Schema schemaOf(Declaration owner, List<String> names) {
    Map<Integer, Category> categories = new HashMap<>();
    owner.categories().forEach(category -> categories.put(category.firstColumn(), category));
    List<Attribute> attributes = new ArrayList<>();
    for (int start : owner.sourceColumns()) {
      Category category = categories.get(start);
      Column column = owner.columns().get(start);
      Type type =
          category == null
              ? new Type.Decimal(column.decimals(), column.unscaledBound())
              : new Type.Level(category.levels());
      attributes.add(new Attribute(names.get(attributes.size()), type));
    }
    return new Schema(attributes);
  }

  /** Makes room for the values of every owner of rows. */
  private Schema widened() {
    List<Attribute> attributes = new ArrayList<>(parts.get(0).attributes());
    for (int at = 0, place = 0; at < attributes.size(); place += attributes.get(at++).width()) {
      Attribute first = attributes.get(at);
      int decimals = 0;
      BigDecimal bound = BigDecimal.ZERO;
      for (int input = 0; input < owners.size(); input++) {
        Type own = parts.get(input).get(at).type();
        if ((own instanceof Type.Level || first.type() instanceof Type.Level)
            && !own.equals(first.type())) {
          throw new BadInputException(
              "column \"%s\" has other levels in %s than in %s; a split by rows needs the same levels in the same order, so list all of them for every input"
                  .formatted(first.name(), owners.get(input).name(), owners.get(0).name()));
        }
        Column declared = owners.get(input).columns().get(place + firstValue(input));
        decimals = Math.max(decimals, declared.decimals());
        bound = bound.max(declared.bound());
      }
      if (first.type() instanceof Type.Decimal) {
        attributes.set(
            at,
            new Attribute(
                first.name(),
                new Type.Decimal(decimals, new Column(decimals, bound, false).unscaledBound())));
      }
    }
    return new Schema(attributes);
  }

  /** The first column of an owner's table that is not its mask. */
  private int firstValue(int input) {
    return owners.get(input).presence() ? 1 : 0;
  }

  List<Declaration> owners() {
    return owners;
  }

  Split split() {
    return split;
  }

  Schema schema() {
    return schema;
  }

  /** One owner's attributes. */
  Schema part(int input) {
    return parts.get(input);
  }

  /** Finds an attribute by its name or its number from 1. */
  int find(String wanted, String role) {
    return new Variables(owners, split).indexOf(wanted, role);
  }

  /** Where an input's own table has a column of the joint one, if it does. */
  OptionalInt placeIn(int input, int column) {
    int place = column;
    for (int before = 0; split == Split.COLUMNS && before < input; before++) {
      place -= parts.get(before).width();
    }
    return place >= 0 && place < parts.get(input).width()
        ? OptionalInt.of(firstValue(input) + place)
        : OptionalInt.empty();
  }
}
