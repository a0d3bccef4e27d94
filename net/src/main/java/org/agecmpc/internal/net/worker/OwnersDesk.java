package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Catalog;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Published;
import org.agecmpc.internal.net.wire.Withdrawn;

/** What a worker lets an owner record: only entries in its own name, about its own rows. */
record OwnersDesk(Shelf shelf, JobStore jobs) {

  void record(Member caller, LedgerEntry sent) throws IOException {
    synchronized (shelf) {
      // Only what is checked is copied, so that nothing else can ride along.
      LedgerEntry.Builder entry = LedgerEntry.newBuilder();
      if (sent.hasPublished()) {
        entry.setPublished(
            Publication.parse(sent.getPublished()).entry(sent.getPublished().getCommit()));
        if (!shelf.ledger().has(entry.build())) {
          admit(caller, entry.getPublished());
        }
      } else if (sent.hasWithdrawn()) {
        entry.setWithdrawn(withdrawal(caller, sent.getWithdrawn()));
      } else if (sent.hasDecided()) {
        entry.setDecided(decision(caller, sent.getDecided()));
      } else {
        throw new BadInputException("a party records a publication, a withdrawal or a decision");
      }
      shelf.add(entry.build());
      shelf.expire();
    }
  }

  private void admit(Member caller, Published published) {
    Publication publication = Publication.parse(published);
    if (!publication.source().equals(caller.name())) {
      throw new RefusedException(caller.name() + " may publish only its own upload");
    }
    shelf.requireRoom();
    Catalog catalog = shelf.ledger().catalog();
    shelf.ledger().requireRoomFor(publication);
    if (catalog.upload(publication.dataset(), publication.id()).isPresent()
        || catalog.wouldHaveEnded(publication)) {
      throw new RefusedException(
          caller.name()
              + " has published or withdrawn "
              + publication.dataset()
              + " since this upload began, and that stands; publish again if it should not");
    }
    if (!jobs.holds(publication.id(), published.getCommit())) {
      throw new IncompleteException("it lacks the upload");
    }
  }

  /**
   * It is taken even of a name that is unknown here, whose publication this worker may have missed.
   */
  private Withdrawn withdrawal(Member caller, Withdrawn sent) {
    Identity.require(caller, Role.SOURCE, "withdraw");
    String name = DatasetFile.checkName(sent.getDataset());
    List<Upload> own =
        shelf.ledger().catalog().find(name).stream()
            .flatMap(dataset -> dataset.uploads().stream())
            .filter(upload -> upload.source().equals(caller.name()))
            .toList();
    if (own.isEmpty()) {
      shelf.requireRoom();
    } else if (own.stream().anyMatch(upload -> upload.publication().serial() > sent.getSerial())) {
      throw new RefusedException(
          caller.name()
              + " has published "
              + name
              + " since this withdrawal began, and those rows would stay; check your clock, and withdraw again");
    }
    return Withdrawn.newBuilder()
        .setDataset(name)
        .setSource(caller.name())
        .setSerial(sent.getSerial())
        .build();
  }

  private Decided decision(Member caller, Decided sent) {
    Identity.require(caller, Role.SOURCE, "approve or deny");
    if (!Texts.isId(sent.getQuery()) || !sent.getDigest().matches("([0-9a-f]{64})?")) {
      throw new BadInputException("a decision names no query");
    }
    Optional<Decided> approval =
        shelf.ledger().decision(sent.getQuery(), caller.name()).filter(Decided::getApproved);
    if (sent.getApproved() || approval.isEmpty()) {
      shelf.requireRoom();
    } else if (approval.orElseThrow().getSerial() > sent.getSerial()) {
      throw new RefusedException(
          caller.name()
              + " has approved the query since this denial began, and that would stand; check your clock, and deny it again");
    }
    return Decided.newBuilder()
        .setQuery(sent.getQuery())
        .setDigest(sent.getDigest())
        .setSource(caller.name())
        .setApproved(sent.getApproved())
        .setSerial(sent.getSerial())
        .build();
  }
}
