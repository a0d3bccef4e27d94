package org.agecmpc.internal.matrix;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.Numbers;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Pins;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.expression.Names;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Polynomial;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Source;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.CodedMatrix;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;

/** A matrix as its owner uploads it to be stored coded. */
public record Published(Plan plan, Source source, StoredModel model) {
  static Declaration declare(String name, Numbers cells) {
    return new Declaration(name, cells.rows(), Names.columnsOf(cells.matrix()), List.of());
  }

  static Secret secret(Numbers cells) {
    return (field, first, rows, into) ->
        IntStream.range(0, rows * cells.columns())
            .forEach(
                at ->
                    into[at] =
                        field.reduce(
                            cells.values()[first + at / cells.columns()][at % cells.columns()]));
  }

  public static Published of(String name, Numbers cells, Options options, Entropy entropy) {
    Code code = Planner.choose(options);
    Declaration table = declare(name, cells);
    Plan plan =
        new Plan(
            List.of(table),
            code,
            StoredModel.range(table, StoredModel.LEAST_DIGIT_BITS, options.z()));
    CodedMatrix matrix =
        new CodedMatrix(
            code.pinned(new Pins(plan.points(), false, Map.of())), cells.rows(), cells.columns());
    return new Published(
        plan, new Source(plan, 0, secret(cells), entropy), new StoredModel(name, matrix, 200));
  }

  public StoredShares share(int worker) {
    Sharing sharing = plan.sharings().get(0);
    int columns = sharing.coding().shareColumns();
    List<Integer> primes = model.matrix().fields().stream().map(Field::prime).toList();
    return StoredShares.of(
        sharing.coding().shareRows(),
        columns,
        (field, first, rows, into) ->
            source
                .share(
                    plan.prime(primes.indexOf(field.prime())),
                    sharing,
                    first,
                    rows,
                    new Polynomial())
                .evaluate(worker, Block.over(into, rows, columns)));
  }
}
