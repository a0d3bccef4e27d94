package org.agecmpc.internal.relation;

import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;

/** Tables with the same rows, as one. A row counts if it counts in all of them. */
public final class SideBySide implements SharedTable {
  private final Evaluator evaluator;
  private final List<? extends SharedTable> parts;
  private final Schema schema;

  public SideBySide(Evaluator evaluator, List<? extends SharedTable> parts) {
    if (parts.stream().anyMatch(part -> part.rows() != parts.get(0).rows())) {
      throw new IllegalArgumentException("tables side by side need the same rows");
    }
    this.evaluator = evaluator;
    this.parts = List.copyOf(parts);
    this.schema = Schema.beside(parts.stream().map(SharedTable::schema).toList());
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public long rows() {
    return parts.get(0).rows();
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    List<Batch> batches = parts.stream().map(part -> part.read(basis, first, count)).toList();
    Residues mask = batches.stream().map(Batch::mask).reduce(evaluator::multiply).orElseThrow();
    Residues cells = Residues.beside(batches.stream().map(Batch::cells).toList());
    return new Batch(
        schema, mask, cells, mask.isPublic() || (batches.size() == 1 && batches.get(0).clean()));
  }

  @Override
  public SharedKey key(int attribute) {
    int rest = attribute;
    for (SharedTable part : parts) {
      if (rest < part.schema().attributes().size()) {
        return part.key(rest);
      }
      rest -= part.schema().attributes().size();
    }
    throw new IndexOutOfBoundsException(attribute);
  }
}
