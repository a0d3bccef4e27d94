package org.agecmpc.internal.relation;

import java.util.function.IntFunction;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.table.Schema;

/** A table with the keys that go with its rows, by their attributes. */
public record Keyed(SharedTable table, IntFunction<SharedKey> keys) implements SharedTable {
  @Override
  public Schema schema() {
    return table.schema();
  }

  @Override
  public long rows() {
    return table.rows();
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    return table.read(basis, first, count);
  }

  @Override
  public SharedKey key(int attribute) {
    return keys.apply(attribute);
  }
}
