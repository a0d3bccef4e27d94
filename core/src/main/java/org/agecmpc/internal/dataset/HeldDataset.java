package org.agecmpc.internal.dataset;

import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.table.plain.Secret;

/**
 * One worker's shares of a data set as it stands: the uploads of all its sources, one below
 * another.
 *
 * @param version differs whenever the shares do
 * @param basis the primes and points that it was published in
 */
public record HeldDataset(DatasetSchema schema, String version, Basis basis, List<Upload> uploads) {

  /** One upload, with the shares of each of the schema's keys. */
  public record Upload(StoredShares cells, List<KeyShares> keys) {}

  private interface Reader {
    void read(Upload upload, int firstRow, int rows, int done);
  }

  /** Its shares, which of a coded data set have the shape of one block. */
  public StoredShares cells() {
    int columns = uploads.get(0).cells.columns();
    return StoredShares.of(
        uploads.stream().mapToInt(upload -> upload.cells.rows()).sum(),
        columns,
        (field, first, count, into) ->
            forUploads(
                first,
                count,
                (upload, row, rows, done) -> {
                  int[] part = done == 0 ? into : new int[rows * columns];
                  upload.cells.residues(field, row, rows, part);
                  System.arraycopy(part, 0, into, done * columns, rows * columns);
                }));
  }

  /** The shares of one of its keys. */
  public KeyShares key(int key) {
    int each = Secret.KEY_HASH_BYTES;
    return (first, count, into) ->
        forUploads(
            first,
            count,
            (upload, row, rows, done) -> {
              byte[] part = done == 0 ? into : new byte[rows * each];
              upload.keys.get(key).read(row, rows, part);
              System.arraycopy(part, 0, into, done * each, rows * each);
            });
  }

  private void forUploads(int first, int count, Reader reader) {
    int start = 0;
    for (Upload upload : uploads) {
      int from = Math.max(first, start);
      int to = Math.min(first + count, start + upload.cells.rows());
      if (from < to) {
        reader.read(upload, from - start, to - from, from - first);
      }
      start += upload.cells.rows();
    }
  }
}
