package org.agecmpc.internal.net.worker;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.agecmpc.internal.net.config.FileNumbers;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.wire.CompareRequest;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Position;
import org.agecmpc.internal.net.wire.Reply;
import org.jspecify.annotations.Nullable;

/** Shows this worker's ledger to its peers, each from where it has left off. Thread-safe. */
final class LedgerFeed {
  private final Shelf shelf;
  private final String run = Texts.freshId();

  /** Of each entry that has been digested. */
  private final SortedSet<String> hashes = new TreeSet<>();

  private String digest = "";
  private int digested = -1;

  LedgerFeed(Shelf shelf) {
    this.shelf = shelf;
  }

  /** Equal for two ledgers with the same entries, whatever their times and their order. */
  synchronized String digest() {
    List<LedgerEntry> entries = entriesUnless(digested);
    if (entries != null) {
      for (LedgerEntry entry : entries.subList(hashes.size(), entries.size())) {
        hashes.add(
            HexFormat.of().formatHex(Texts.sha256().digest(Ledger.timeless(entry).toByteArray())));
      }
      digest = Texts.digest(List.copyOf(hashes));
      digested = entries.size();
    }
    return digest;
  }

  /** A ledger only grows, so its size tells whether it has changed. */
  private @Nullable List<LedgerEntry> entriesUnless(int size) {
    synchronized (shelf) {
      return shelf.ledger().size() == size ? null : shelf.ledger().entries();
    }
  }

  synchronized List<Reply> compare(Member caller, CompareRequest request) {
    Identity.require(caller, Role.WORKER, "compare ledgers");
    int from =
        request.getRead().getRun().equals(run)
            ? Math.max(0, request.getRead().getEntries())
            : digest().equals(request.getDigest()) ? digested : 0;
    List<Reply> replies = new ArrayList<>();
    replies.add(
        Reply.newBuilder().setPosition(Position.newBuilder().setRun(run).setEntries(from)).build());
    replies.addAll(
        FileNumbers.replies(
            Objects.requireNonNullElse(entriesUnless(from), List.<LedgerEntry>of()).stream()
                .skip(from)
                .toList()));
    return replies;
  }
}
