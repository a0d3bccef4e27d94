package org.agecmpc.internal.relation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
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

  Spill create(int rows, List<ColumnRun> runs) {
    return create(basis, rows, runs);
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
