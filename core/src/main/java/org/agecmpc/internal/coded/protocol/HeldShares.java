package org.agecmpc.internal.coded.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Stands in for the sources of a plan with s = t = 1, where a worker already holds a Shamir share
 * of each table. A piece is linear in its table, so the same sum of shares is a share of it.
 */
public final class HeldShares implements Uploads {
  private static final int CHUNK_CELLS = 1 << 16;
  private static final int WANTED_ROWS = 256;

  private final List<OwnTerms> tables = new ArrayList<>();
  private final Polynomial sum = new Polynomial();
  private final Workspace space = new Workspace();

  public HeldShares(Plan plan, List<Secret> shares) {
    for (Secret share : shares) {
      tables.add(new OwnTerms(plan, tables.size(), share));
    }
  }

  @Override
  public void read(int input, Prime prime, Sharing sharing, int firstRow, Block into) {
    OwnTerms table = tables.get(input);
    sum.reset(prime.field(), into.rows(), into.columns());
    new Encoder(prime.field())
        .appendData(
            sharing.coding(),
            sharing.termsOf(input),
            (term, top, count, out) -> table.read(prime, term, top, count, out),
            firstRow,
            into.rows(),
            sum);
    sum.weigh(worker -> new int[] {1});
    sum.evaluate(0, into);
  }

  @Override
  public int chunkRows(Step step) {
    return Math.max(WANTED_ROWS, CHUNK_CELLS / step.width());
  }

  @Override
  public void compute(Consumer<Workspace> chunk) {
    chunk.accept(space);
  }
}
