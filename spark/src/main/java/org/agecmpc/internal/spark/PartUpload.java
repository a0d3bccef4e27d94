package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.table.plain.KeyDigest;
import scala.Tuple2;

/**
 * The task that shares one part's rows with the workers.
 *
 * @param checksumSeed as secret as the rows, and on the same way through Spark as they
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and its bytes must not print.
record PartUpload(
    ExecutorSource source, int realRows, String attempt, Set<Integer> workers, byte[] checksumSeed)
    implements Serializable {

  /**
   * What a task tells the driver.
   *
   * @param parts its one part, or none if the expression reads no cell of this input
   */
  record Receipt(List<SentPart> parts, KeyDigest keys) implements Serializable {}

  /** Returns one packed receipt. */
  Iterator<byte[]> send(int part, Iterator<Tuple2<Integer, byte[]>> chunks) {
    // Sharing reads the rows once for each prime. All are at hand before a worker is called, so
    // the stream has no pause where a partition ended.
    try (PartRows rows = PartRows.of(source, part, realRows)) {
      rows.load(chunks);
      Receipt receipt = new Receipt(upload(source.parts().shareRowsOf(part), rows), rows.keys());
      return List.of(JavaSerialization.pack(receipt)).iterator();
    }
  }

  private List<SentPart> upload(List<ShareRange> ranges, PartRows rows) {
    if (ranges.isEmpty()) {
      return List.of();
    }
    try (Session session = source.open()) {
      return List.of(
          new Uploader(session, source.input).send(attempt, ranges, rows, workers, checksumSeed));
    }
  }
}
