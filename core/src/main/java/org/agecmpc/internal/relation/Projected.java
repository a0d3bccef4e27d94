package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;

/** Other attributes of the same rows. The last products of all of them share one trip. */
public final class Projected implements SharedTable {
  private final Evaluator evaluator;
  private final SharedTable input;
  private final List<Scalar> outputs;
  private final Schema schema;
  private final RowCircuit circuit;
  private final BigInteger range;

  /** For each column, its place among the input's and then the circuit's. */
  private final int[] order;

  public Projected(Evaluator evaluator, SharedTable input, List<Scalar> outputs) {
    this.evaluator = evaluator;
    this.input = input;
    this.outputs = List.copyOf(outputs);
    Schema from = input.schema();
    this.schema = schema(from, outputs);
    Map<RowValue, Integer> computed = new LinkedHashMap<>();
    this.order =
        columns(from, outputs).stream()
            .mapToInt(
                value ->
                    value
                        .address()
                        .map(RowValue.Address::column)
                        .orElseGet(
                            () ->
                                from.width()
                                    + computed.computeIfAbsent(value, unused -> computed.size())))
            .toArray();
    this.circuit = new RowCircuit(List.copyOf(computed.keySet()));
    this.range = circuit.range();
  }

  /** What some outputs make of a schema. */
  public static Schema schema(Schema input, List<Scalar> outputs) {
    return new Schema(outputs.stream().map(output -> output.attribute(input)).toList());
  }

  /** The integers of some outputs. */
  public static List<RowValue> columns(Schema input, List<Scalar> outputs) {
    return outputs.stream().flatMap(output -> output.columns(input).stream()).toList();
  }

  /** The primes that a reader wants, and as many more as comparisons within a range need. */
  static Basis widened(Evaluator evaluator, Basis wanted, BigInteger range) {
    return wanted.modulus().compareTo(range) > 0 ? wanted : evaluator.basis().covering(range);
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public long rows() {
    return input.rows();
  }

  @Override
  public SharedKey key(int attribute) {
    return input.key(((Scalar.Cell) outputs.get(attribute)).index());
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    Basis wide = widened(evaluator, basis, range);
    int most = SharedTable.batchRows(input.schema().width() + circuit.width(), wide);
    int pieces = Math.max(1, (count + most - 1) / most);
    List<Batch> batches = new ArrayList<>();
    for (int piece = 0, done = 0; piece < pieces; piece++) {
      int some = (count - done) / (pieces - piece);
      batches.add(compute(input.read(wide, first + done, some)).in(basis));
      done += some;
    }
    return Batch.below(batches);
  }

  private Batch compute(Batch batch) {
    if (batch.rows() == 0) {
      return Batch.of(
          schema, Residues.filled(batch.mask().basis(), 0, order.length, BigInteger.ZERO));
    }
    List<Residues> computed = new ArrayList<>(circuit.run(evaluator, batch.cells()));
    int[] products =
        IntStream.range(0, computed.size()).filter(at -> computed.get(at).isProduct()).toArray();
    if (products.length > 0) {
      Residues single =
          evaluator.reshare(
              Residues.beside(Arrays.stream(products).mapToObj(computed::get).toList()));
      for (int at = 0; at < products.length; at++) {
        computed.set(products[at], single.select(at));
      }
    }
    int width = batch.schema().width();
    Residues cells =
        computed.isEmpty()
            ? batch.cells().select(order)
            : Residues.beside(
                Arrays.stream(order)
                    .mapToObj(
                        at -> at < width ? batch.cells().select(at) : computed.get(at - width))
                    .toList());
    return new Batch(
        schema,
        batch.mask(),
        cells,
        batch.mask().isPublic() || (batch.clean() && computed.isEmpty()));
  }
}
