package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Extent;
import org.agecmpc.internal.table.plain.Secret;

/** The upload of some rows of a data set, as whole Shamir shares or coded. It has no round. */
public final class StoringProtocol implements Protocol {
  private final JobSpec job;
  private final Plan plan;
  private final int keys;

  /** For so many rows, on Shamir's code. */
  public StoringProtocol(DatasetSchema schema, int rows, Code code) {
    this(schema, rows, code, range(schema, code.table().z()));
  }

  /**
   * For a matrix as the right factor of a code. It takes as many primes as whole shares would, so
   * that a worker has 1/(st) of those; but none that no left factor within the room needs, and
   * always enough for one short digit. Stored shares depend on that, so it is fixed for good.
   */
  public static StoringProtocol ofModel(DatasetSchema schema, int rows, Code code, int room) {
    int z = code.table().z();
    Declaration table = schema.upload(rows);
    return new StoringProtocol(
        schema,
        rows,
        code,
        range(schema, z)
            .min(StoredModel.range(table, room, z))
            .max(StoredModel.range(table, StoredModel.LEAST_DIGIT_BITS, z)));
  }

  private StoringProtocol(DatasetSchema schema, int rows, Code code, BigInteger range) {
    Options options = Options.defaults().withZ(code.table().z()).withSpares(code.spares());
    this.keys = schema.keys().size();
    if (keys > 0) {
      Shuffle.requireZ("a data set with a key", options.z());
    }
    List<Declaration> upload = List.of(schema.upload(rows));
    this.job = JobSpec.of(upload, new Task.Compute(schema.name(), Map.of()), options);
    this.plan = new Plan(upload, code, range);
  }

  /**
   * Enough for the sums of products of its own numbers, and to add more primes to any column.
   * Stored shares depend on it, so it is fixed for good.
   */
  private static BigInteger range(DatasetSchema schema, int z) {
    BigInteger number = BigInteger.ONE;
    BigInteger any = BigInteger.ONE;
    for (DatasetColumn column : schema.columns()) {
      any = any.max(column.type().bound());
      number = column.type() instanceof Type.Day ? number : number.max(column.type().bound());
    }
    BigInteger range =
        number
            .pow(2)
            .multiply(BigInteger.valueOf(2L * schema.rows() * schema.sources().size()))
            .max(Division.roughRange(any, z));
    if (range.bitLength() > Extent.MAX_BITS) {
      throw new BadInputException(
          "sums of products of %s could need more than %s bits, which is the limit; use fewer decimals"
              .formatted(schema.name(), Extent.MAX_BITS));
    }
    return range;
  }

  @Override
  public JobSpec job() {
    return job;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public int keys() {
    return keys;
  }

  @Override
  public boolean joins() {
    return keys > 0;
  }

  @Override
  public Secret prepare(int input, Secret table) {
    return table;
  }

  @Override
  public Cost cost() {
    return new Cost(0, 0, 0);
  }

  @Override
  public BigDecimal maxError() {
    return BigDecimal.ZERO;
  }

  @Override
  public Release query() {
    throw noRound();
  }

  @Override
  public void work(Context context, ProductCache holdings) {
    throw noRound();
  }

  @Override
  public Answers lead(Context context, boolean verify) {
    throw noRound();
  }

  private static RefusedException noRound() {
    return new RefusedException("a data set is never collected; ask a query of it");
  }
}
