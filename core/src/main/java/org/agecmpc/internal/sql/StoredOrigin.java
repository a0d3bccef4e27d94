package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/** The rows of one table, with its padding. */
final class StoredOrigin extends Origin {
  /** In place of a column, since no address is negative. */
  private final int present;

  final int position;
  private final Catalog.Table table;
  private final Schema layout;
  private final List<Key> keys = new ArrayList<>();

  /** Of the table at some position in the catalog. */
  StoredOrigin(int number, int position, Catalog.Table table) {
    super(number);
    this.position = position;
    this.table = table;
    this.layout = table.schema().schema();
    this.present = layout.width();
    table
        .schema()
        .keys()
        .forEach(
            key -> keys.add(new Key(number, keys.size(), key.columns().size(), key.comparison())));
  }

  /** All its columns, in the rows that are not padding. */
  Derived whole() {
    DatasetSchema schema = table.schema();
    Crowd people =
        new Crowd(
            Set.of(position),
            table.people(),
            true,
            keys.stream().findFirst(),
            true,
            1,
            schema.rowsPerPerson(),
            0,
            RowValue.ONE);
    return new Derived(
        new Frame(
            this, schema.padded() ? RowValue.flag(number, present) : RowValue.ONE, List.of(people)),
        IntStream.range(0, schema.columns().size())
            .mapToObj(
                at ->
                    new Derived.Named(
                        layout.get(at).name(), datum(at).withKeys(partsOf(layout.get(at).name()))))
            .toList());
  }

  private List<Key.Part> partsOf(String column) {
    return keys.stream()
        .map(
            key ->
                new Key.Part(
                    key,
                    table.schema().keys().get(key.index()).columns().stream()
                        .map(DatasetInput::fold)
                        .toList()
                        .indexOf(DatasetInput.fold(column))))
        .filter(part -> part.position() >= 0)
        .toList();
  }

  private Datum datum(int attribute) {
    Type type = layout.get(attribute).type();
    int[] columns = layout.values(attribute);
    OptionalInt validity = layout.validity(attribute);
    RowValue known =
        validity.isPresent() ? RowValue.flag(number, validity.getAsInt()) : RowValue.ONE;
    if (type instanceof Type.Level category) {
      List<RowValue> flags =
          Arrays.stream(columns)
              .mapToObj(column -> RowValue.flag(new RowValue.Address(number, column, attribute)))
              .toList();
      // As a sum of the levels, a test for null folds with conditions on them.
      return flags.isEmpty()
          ? Datum.NULL
          : levels(valuesOf(category.levels()), category.levels(), flags)
              .zeroUnless(validity.isPresent() ? RowValue.oneOf(flags) : known);
    } else if (type instanceof Type.Bool) {
      List<String> words = table.schema().columns().get(attribute).words();
      RowValue yes = RowValue.flag(number, columns[0]);
      return levels(
              words.equals(DatasetColumn.DIGITS) ? valuesOf(words) : List.of(false, true),
              words,
              List.of(known.minus(yes).asBit(), yes))
          .zeroUnless(known);
    } else if (type instanceof Type.Key) {
      return Datum.of(Datum.Kind.KEY, 0, RowValue.ZERO).zeroUnless(known);
    }
    return Datum.of(
            type instanceof Type.Day ? Datum.Kind.DATE : Datum.Kind.NUMBER,
            type.scale(),
            RowValue.column(number, columns[0], type.bound()))
        .zeroUnless(known);
  }

  private static Datum levels(List<?> values, List<String> labels, List<RowValue> flags) {
    return Datum.of(
        IntStream.range(0, flags.size())
            .mapToObj(at -> new Datum.Level(values.get(at), labels.get(at), flags.get(at)))
            .toList());
  }

  /**
   * Levels are dates if all are, and numbers if all are different ones and none is a code such as
   * 007.
   */
  private static List<?> valuesOf(List<String> labels) {
    if (labels.stream()
        .allMatch(label -> label.matches("\\d{4}-\\d\\d-\\d\\d") && CellText.isDay(label))) {
      return labels.stream().map(Dates::parse).toList();
    }
    List<BigDecimal> numbers =
        labels.stream()
            .flatMap(
                label ->
                    Constants.number(label)
                        .filter(unused -> new BigDecimal(label).toPlainString().equals(label))
                        .stream())
            .distinct()
            .toList();
    return numbers.size() == labels.size() ? numbers : labels;
  }

  @Override
  String name() {
    return table.name();
  }

  @Override
  long mostRows() {
    return table.rows();
  }

  @Override
  Multiplicity multiplicity(Key key) {
    DatasetKey declared = table.schema().keys().get(key.index());
    return new Multiplicity(
        product(declared.mostRows(), table.privacy().uploads()), declared.repeats());
  }

  /** The most rows of one person. */
  long rowsOfPerson() {
    return keys.isEmpty() ? 1 : multiplicity(keys.get(0)).rows();
  }

  @Override
  Relation make(List<RowValue> values, List<Key> wantedKeys, OptionalInt domain, Scans scans) {
    Wanted wanted = new Wanted();
    List<RowValue> outputs = rewrite(values, column -> wanted.column(column, 0));
    wantedKeys.forEach(wanted::add);
    List<Integer> columns =
        wanted.values().stream()
            .map(
                value ->
                    value.isConstant() || indexOf(value) == present
                        ? TableRead.PRESENT
                        : indexOf(value))
            .toList();
    List<Attribute> attributes = new ArrayList<>();
    List<Column> declared = new ArrayList<>();
    for (int column : columns) {
      Type type =
          column == TableRead.PRESENT
              ? new Type.Bool()
              : new Type.Decimal(layout.scale(column), layout.bound(column));
      attributes.add(
          new Attribute(column == TableRead.PRESENT ? "(present)" : layout.name(column), type));
      declared.add(new Column(type.scale(), new BigDecimal(type.bound(), type.scale()), false));
    }
    attributes.addAll(Collections.nCopies(wanted.keys().size(), Attribute.KEY));
    Relation scan =
        new Relation.Scan(
            scans.reads.size(),
            new Declaration(name(), table.rows(), declared, List.of(), false, List.of()),
            new Schema(attributes),
            true);
    scans.reads.add(
        new TableRead(position, columns, wanted.keys().stream().map(Key::index).toList()));
    return project(scan, outputs, wantedKeys.stream().map(wanted::attribute).toList());
  }
}
