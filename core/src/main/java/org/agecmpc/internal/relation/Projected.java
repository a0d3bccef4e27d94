package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
  private final BigInteger range;

  public Projected(Evaluator evaluator, SharedTable input, List<Scalar> outputs) {
    this.evaluator = evaluator;
    this.input = input;
    this.outputs = List.copyOf(outputs);
    this.schema = schema(input.schema(), outputs);
    this.range =
        outputs.stream()
            .map(output -> output.range(input.schema()))
            .reduce(BigInteger.ONE, BigInteger::max);
  }

  /** What some outputs make of a schema. */
  public static Schema schema(Schema input, List<Scalar> outputs) {
    return new Schema(outputs.stream().map(output -> output.attribute(input)).toList());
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
  public Batch read(Basis basis, long first, int count) {
    Batch batch = input.read(widened(evaluator, basis, range), first, count);
    List<Residues> computed = new ArrayList<>();
    IntStream.Builder order = IntStream.builder();
    for (int at = 0; at < outputs.size(); at++) {
      if (outputs.get(at) instanceof Scalar.Cell cell) {
        Arrays.stream(input.schema().values(cell.index())).forEach(order);
        input.schema().validity(cell.index()).ifPresent(order);
      } else {
        Scalar.Values values = outputs.get(at).evaluate(evaluator, batch);
        for (Residues column :
            schema.get(at).nullable()
                ? List.of(values.value(), values.valid())
                : List.of(values.value())) {
          order.add(input.schema().width() + computed.size());
          computed.add(column);
        }
      }
    }
    Residues all =
        computed.isEmpty()
            ? batch.cells()
            : Residues.beside(List.of(batch.cells(), evaluator.reshare(Residues.beside(computed))));
    boolean clean = batch.mask().isPublic() || (batch.clean() && computed.isEmpty());
    return new Batch(schema, batch.mask(), all.select(order.build().toArray()), clean).in(basis);
  }
}
