package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Reply;

/**
 * Keeps a sequence of ledger entries from repeating a data set's file in each publication. Use one
 * for each sequence and direction, on one thread at a time.
 */
public final class FileNumbers {
  private final List<String> files = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  /** The entry as it is written next. Call {@link #note} once it has been. */
  public LedgerEntry shortened(LedgerEntry entry) {
    Integer number = entry.hasPublished() ? numbers.get(entry.getPublished().getFile()) : null;
    return number == null
        ? entry
        : entry.toBuilder()
            .setPublished(entry.getPublished().toBuilder().clearFile().setSameFile(number))
            .build();
  }

  public void note(LedgerEntry entry) {
    String file = entry.getPublished().getFile();
    if (!file.isEmpty() && numbers.putIfAbsent(file, files.size() + 1) == null) {
      files.add(file);
    }
  }

  /** The replies that carry some entries. */
  public static List<Reply> replies(List<LedgerEntry> entries) {
    FileNumbers sent = new FileNumbers();
    List<Reply> replies = new ArrayList<>();
    for (LedgerEntry entry : entries) {
      replies.add(Reply.newBuilder().setEntry(sent.shortened(entry)).build());
      sent.note(entry);
    }
    return replies;
  }

  /** The next entry that was read, whole. One with a wrong number stays, and cannot be parsed. */
  public LedgerEntry restored(LedgerEntry entry) {
    note(entry);
    int number = entry.getPublished().getSameFile();
    return number < 1 || number > files.size()
        ? entry
        : entry.toBuilder()
            .setPublished(
                entry.getPublished().toBuilder().clearSameFile().setFile(files.get(number - 1)))
            .build();
  }
}
