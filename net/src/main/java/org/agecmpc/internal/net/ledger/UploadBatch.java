package org.agecmpc.internal.net.ledger;

import com.google.protobuf.ByteString;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.BatchMembers;
import org.agecmpc.internal.net.wire.Batched;

/**
 * Uploads that queries use together or not at all.
 *
 * @param id digests all the rest
 * @param number higher than that of every earlier batch with one of its uploads
 * @param minSources no lower than that of those batches, or of its uploads' policies
 * @param fresh the ids of the uploads that were in no earlier batch, of so many sources
 * @param uploads the ids of all
 */
record UploadBatch(String id, int number, int minSources, Set<String> fresh, Set<String> uploads) {

  static List<UploadBatch> of(Batched entry) {
    return entry.getBatchesList().stream().map(members -> of(entry, members)).toList();
  }

  private static UploadBatch of(Batched entry, BatchMembers members) {
    List<String> fresh = ids(members.getFreshList());
    List<String> all =
        Stream.concat(fresh.stream(), ids(members.getCarriedList()).stream()).toList();
    String head = entry.getNumber() + " " + entry.getMinSources() + " " + fresh.size();
    return new UploadBatch(
        Texts.digest(Stream.concat(Stream.of(head), all.stream()).toList()),
        entry.getNumber(),
        entry.getMinSources(),
        Set.copyOf(fresh),
        Set.copyOf(all));
  }

  private static List<String> ids(List<ByteString> digests) {
    return digests.stream().map(id -> HexFormat.of().formatHex(id.toByteArray())).toList();
  }

  /** Whether it may have an upload that another batch has too. */
  boolean mayFollow(UploadBatch other, String upload) {
    return other.number < number && other.minSources <= minSources && !fresh.contains(upload);
  }
}
