package org.agecmpc.internal.relation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Spill;

/** The tables that one round has made. Closing it frees their temporary files. */
public final class Spills implements AutoCloseable {
  private final Basis basis;
  private final Path directory;
  private final List<Spill> open = new ArrayList<>();

  public Spills(Basis basis, Path directory) {
    this.basis = basis;
    this.directory = directory;
  }

  /** For a rehearsal, whose tables are small enough that they seldom need a file. */
  public static Spills inMemory(Basis basis) {
    return new Spills(basis, Path.of(System.getProperty("java.io.tmpdir")));
  }

  Spill create(int rows, List<ColumnRun> runs) {
    return create(basis, rows, runs);
  }

  /** Computes a table of integers without a mask, and keeps it. */
  Spill of(Evaluator evaluator, SharedTable table) {
    Spill spill =
        create(Math.toIntExact(table.rows()), List.of(new ColumnRun(0, table.schema().width())));
    int[] done = {0};
    table.forEach(
        evaluator,
        basis,
        table.batchRows(basis),
        batch -> {
          spill.write(done[0], batch.unmasked());
          done[0] += batch.rows();
        });
    return spill;
  }

  /** The same as a table, so that later passes over it take no traffic. */
  public SharedTable kept(Evaluator evaluator, SharedTable table) {
    return new Keyed(
        new AtRest(evaluator, table.schema(), of(evaluator, table), table.rows(), false),
        table::key);
  }

  /** A table in other primes than the round's. */
  public Spill create(Basis in, int rows, List<ColumnRun> runs) {
    Spill spill = new Spill(in, rows, runs, directory);
    open.add(spill);
    return spill;
  }

  @Override
  public void close() {
    open.forEach(Spill::close);
  }
}
