package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;

/** A table in the clear, and what the operators on shares must make of it. */
public record PlainTable(Schema schema, List<Row> rows) {
  /** A value is a number, a level's position, a day's number or a key; an empty one is null. */
  public record Row(boolean counts, List<Optional<BigDecimal>> values) {
    public Optional<BigDecimal> get(int attribute) {
      return values.get(attribute);
    }
  }

  /** Values at the ends of their range, ties and nulls are common. */
  public static PlainTable random(Schema schema, int count, boolean masked, Random random) {
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      List<Optional<BigDecimal>> values = new ArrayList<>();
      for (Attribute attribute : schema.attributes()) {
        boolean known = !attribute.nullable() || random.nextInt(4) > 0;
        values.add(known ? Optional.of(draw(attribute.type(), row, random)) : Optional.empty());
      }
      rows.add(new Row(!masked || random.nextInt(5) > 0, values));
    }
    return new PlainTable(schema, rows);
  }

  private static BigDecimal draw(Type type, int row, Random random) {
    if (type instanceof Type.Decimal number) {
      BigInteger most = number.bound();
      BigInteger size =
          List.of(BigInteger.ZERO, most, new BigInteger(most.bitLength(), random).min(most))
              .get(Math.min(2, random.nextInt(5)));
      return new BigDecimal(random.nextBoolean() ? size : size.negate(), number.scale());
    }
    if (type instanceof Type.Day) {
      List<String> days =
          List.of("0001-01-01", "1969-12-31", "1970-01-01", "2024-02-29", "9999-12-31");
      return BigDecimal.valueOf(
          LocalDate.parse(days.get(random.nextInt(days.size()))).toEpochDay());
    }
    if (type instanceof Type.Key) {
      return BigDecimal.valueOf(2L * row + random.nextInt(4) / 3);
    }
    return BigDecimal.valueOf(
        random.nextInt(type instanceof Type.Level category ? category.levels().size() : 2));
  }

  static BigDecimal of(boolean yes) {
    return yes ? BigDecimal.ONE : BigDecimal.ZERO;
  }

  public PlainTable filter(Formula condition) {
    return new PlainTable(
        schema,
        rows.stream()
            .map(
                row ->
                    new Row(
                        row.counts
                            && condition.value().apply(row).equals(Optional.of(BigDecimal.ONE)),
                        row.values))
            .toList());
  }

  /** The schema is the product's, so {@link #cells} holds the values against it. */
  public PlainTable project(List<Formula> outputs) {
    return new PlainTable(
        Projected.schema(schema, Formula.on(schema, outputs)),
        rows.stream()
            .map(
                row ->
                    new Row(
                        row.counts,
                        outputs.stream().map(output -> output.value().apply(row)).toList()))
            .toList());
  }

  public PlainTable beside(PlainTable other) {
    List<Row> both = new ArrayList<>();
    for (Row left : rows) {
      Row right = other.rows.get(both.size());
      both.add(
          new Row(
              left.counts && right.counts,
              Stream.concat(left.values.stream(), right.values.stream()).toList()));
    }
    return new PlainTable(Schema.beside(List.of(schema, other.schema)), both);
  }

  public PlainTable above(PlainTable other) {
    return new PlainTable(schema, Stream.concat(rows.stream(), other.rows.stream()).toList());
  }

  public List<Row> used() {
    return rows.stream().filter(Row::counts).toList();
  }

  /** A row's mask and cells, each with its column's decimals. A row that does not count is zero. */
  List<BigDecimal> cells(Row row) {
    List<BigDecimal> cells = new ArrayList<>(List.of(of(row.counts)));
    for (int at = 0; at < row.values.size(); at++) {
      Attribute attribute = schema.get(at);
      Optional<BigDecimal> value = row.get(at).filter(unused -> row.counts);
      if (attribute.type() instanceof Type.Level category) {
        for (int level = 0; level < category.levels().size(); level++) {
          cells.add(of(value.equals(Optional.of(BigDecimal.valueOf(level)))));
        }
      } else if (!(attribute.type() instanceof Type.Key)) {
        BigDecimal cell = value.orElse(BigDecimal.ZERO).setScale(attribute.type().scale());
        assertThat(cell.unscaledValue().abs()).isLessThanOrEqualTo(attribute.type().bound());
        cells.add(cell);
      }
      if (attribute.nullable()) {
        cells.add(of(value.isPresent()));
      } else {
        assertThat(row.get(at)).isPresent();
      }
    }
    return cells;
  }

  public boolean masked() {
    return used().size() < rows.size();
  }

  /** The layout of {@link #upload}. */
  public Declaration declaration(String name) {
    List<Column> columns = new ArrayList<>(masked() ? List.of(Declaration.INDICATOR) : List.of());
    for (int column = 0; column < schema.width(); column++) {
      int scale = schema.scale(column);
      columns.add(new Column(scale, new BigDecimal(schema.bound(column), scale), false));
    }
    return new Declaration(name, rows.size(), columns, List.of(), masked(), List.of());
  }

  /** The table as its owner has it. A join takes its first attribute for the key. */
  public Secret upload() {
    int skipped = masked() ? 0 : 1;
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int count, int[] into) {
        int[] all =
            rows.subList(firstRow, firstRow + count).stream()
                .flatMap(row -> cells(row).stream().skip(skipped))
                .mapToInt(field::reduce)
                .toArray();
        System.arraycopy(all, 0, into, 0, all.length);
      }

      @Override
      public void keyHashes(int firstRow, int count, byte[] into) {
        ByteBuffer hashes = ByteBuffer.wrap(into);
        Random noise = new Random(rows.hashCode());
        for (Row row : rows.subList(firstRow, firstRow + count)) {
          hashes
              .putLong(row.get(0).orElseThrow().longValueExact())
              .putLong(row.counts ? 0 : noise.nextLong());
        }
      }
    };
  }
}
