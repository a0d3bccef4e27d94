package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.number.KeyDigest;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/**
 * The second pass. A share row is made of several table rows, and partitions end anywhere. So a
 * task sends the whole units of its partition, and hands the few rows at its edges to a shuffle,
 * which joins them into seams. Receipts take the same shuffle, so a lost task loses its receipt
 * too.
 *
 * @param spans one for each partition
 */
record Tasks(Sender sender, String attempt, Set<Integer> workers, List<Tally.Span> spans)
    implements Serializable {

  /** What a partition's task leaves for the seams' tasks. */
  sealed interface Handover extends Serializable {}

  /** The parts that a task sent, and the digest of its keys. */
  record Receipt(List<SentPart> parts, KeyDigest keys) implements Handover {}

  private record Edge(int number, Row row) implements Handover {}

  /** Returns parcels, under keys that bring the rows of one unit together. */
  Iterator<Tuple2<Integer, byte[]>> sendPartition(int index, Iterator<Row> partition) {
    Tally.Span span = spans.get(index);
    RowRanges ranges = new RowRanges(sender.contract(), sender.input);
    int unit = ranges.unit();
    int from = Math.min(span.end(), span.first() + Math.floorMod(-span.first(), unit));
    int to = Math.max(from, span.end() - span.end() % unit);
    Reread rows = new Reread(sender, span, partition);
    List<Tuple2<Integer, byte[]>> parcels = new ArrayList<>();
    handOver(rows, span.first(), from, unit, parcels);
    List<SentPart> parts =
        from < to ? send(ranges, new TreeMap<>(Map.of(from, to)), rows) : List.of();
    handOver(rows, to, span.end(), unit, parcels);
    parcels.add(new Tuple2<>(index, Parcel.pack(new Receipt(parts, rows.finish()))));
    return parcels.iterator();
  }

  private static void handOver(
      Reread rows, int first, int end, int unit, List<Tuple2<Integer, byte[]>> parcels) {
    for (int row = first; row < end; row++) {
      parcels.add(new Tuple2<>(row / unit, Parcel.pack(new Edge(row, rows.next()))));
    }
  }

  /** Returns the receipts that came with the edges, and one for the seams. */
  Iterator<byte[]> sendSeams(Iterator<Iterable<byte[]>> groups) {
    List<byte[]> receipts = new ArrayList<>();
    NavigableMap<Integer, Row> edges = new TreeMap<>();
    while (groups.hasNext()) {
      for (byte[] parcel : groups.next()) {
        if (Parcel.open(parcel, Handover.class) instanceof Edge edge) {
          edges.put(edge.number, edge.row);
        } else {
          receipts.add(parcel);
        }
      }
    }
    RowRanges ranges = new RowRanges(sender.contract(), sender.input);
    int most = Math.max(1, Part.MAX_RANGES / sender.contract().plan().sharings().size());
    int tableRows = sender.declared().rows();
    Iterator<Row> rows = edges.values().iterator();
    Iterator<Integer> starts =
        edges.keySet().stream().filter(row -> row % ranges.unit() == 0).iterator();
    while (starts.hasNext()) {
      NavigableMap<Integer, Integer> ends = new TreeMap<>();
      while (starts.hasNext() && ends.size() < most) {
        int first = starts.next();
        ends.put(first, Math.min(first + ranges.unit(), tableRows));
      }
      receipts.add(Parcel.pack(new Receipt(send(ranges, ends, rows), new KeyDigest())));
    }
    return receipts.iterator();
  }

  /** Returns the one part, or none if the expression reads no cell of this input. */
  private List<SentPart> send(
      RowRanges ranges, NavigableMap<Integer, Integer> ends, Iterator<Row> rows) {
    List<ShareRange> shareRows = new ArrayList<>();
    ends.forEach((first, end) -> shareRows.addAll(ranges.of(first, end)));
    try (Runs runs = new Runs(sender, ends, rows);
        Session session = sender.open()) {
      return shareRows.isEmpty()
          ? List.of()
          : List.of(new Uploader(session, sender.input).send(attempt, shareRows, runs, workers));
    }
  }
}
