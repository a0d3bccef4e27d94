package org.agecmpc.internal.relation;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.KeyTerms;
import org.agecmpc.internal.table.Schema;

/** Tables with the same schema, one below another. */
public record Stacked(List<SharedTable> parts) implements SharedTable {
  public Stacked {
    parts = List.copyOf(parts);
    if (parts.stream().map(SharedTable::schema).distinct().count() != 1) {
      throw new IllegalArgumentException("stacked tables need the same schema");
    }
  }

  @Override
  public Schema schema() {
    return parts.get(0).schema();
  }

  @Override
  public long rows() {
    return parts.stream().mapToLong(SharedTable::rows).sum();
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    List<Batch> batches = new ArrayList<>();
    long start = 0;
    for (SharedTable part : parts) {
      long from = Math.max(first, start);
      long to = Math.min(first + count, start + part.rows());
      if (from < to) {
        batches.add(part.read(basis, from - start, (int) (to - from)));
      }
      start += part.rows();
    }
    return batches.isEmpty() ? parts.get(0).read(basis, 0, 0) : Batch.below(batches);
  }

  @Override
  public SharedKey key(int attribute) {
    return new SharedKey(
        () ->
            KeyTerms.concat(parts.stream().map(part -> part.key(attribute).terms().get()).toList()),
        null);
  }
}
