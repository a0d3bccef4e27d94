package org.agecmpc.internal.net.client;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Policy;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Published;
import org.agecmpc.internal.net.wire.Standing;
import org.agecmpc.internal.net.wire.Withdrawn;

/**
 * An owner's changes to its rows. A publication is first uploaded as a job, which changes nothing,
 * and then recorded. A worker that misses the second step takes it from any other, so the old rows
 * stay everywhere or go everywhere.
 *
 * <p>{@link #publish} does it all. To spread it over processes, one calls {@link #begin}, has an
 * {@link Uploader} send input 0 of that contract, and calls {@link #finish}.
 */
public record Publisher(Clerk clerk) {

  /**
   * What came of a publication.
   *
   * @param remark whose rows queries now use, and which ones wait; empty if there is nothing to say
   */
  public record Receipt(Publication publication, String remark) {}

  public Receipt publish(DatasetFile file, OwnRows rows, boolean append) {
    return send(begin(file, rows.rows(), append), rows);
  }

  /** Uploads rows under the contract from {@link #begin}, and makes them part of their data set. */
  public Receipt send(Contract contract, OwnRows rows) {
    Uploader.requireAble(clerk.identity, contract, 0);
    try (Session session = clerk.open(contract)) {
      try {
        new Uploader(session, 0).submit(rows);
      } catch (CmpcException e) {
        session.forget();
        throw e;
      }
      return finish(session);
    }
  }

  /**
   * Checks all that can be checked before a share is sent, and returns the job that uploads them.
   */
  public Contract begin(DatasetFile file, int rows, boolean append) {
    String name = file.schema().name();
    requireAble(clerk.identity, file, append);
    Publication planned = Publication.of(file, clerk.identity, rows, append, 1);
    List<Standing> standings = clerk.glance(name, Optional.of(planned));
    // One worker's word is enough, since new spares could outnumber all that know of the spending.
    standings.forEach(one -> planned.requireKeepers(one.getSpentUnder()));
    if (!append
        && file.minSources() > 1
        && standings.stream().anyMatch(one -> one.getSerialsCount() > 0 && one.getSerials(0) > 0)) {
      clerk.noteOnce(
          "you have published rows of @"
              + name
              + " before. Any that you send again count as new towards min-sources, though they cancel between two results and hide no other source's change; to add rows, append only those");
    }
    Policy policy = file.policy();
    List<String> parts =
        policy.with().stream().filter(other -> !other.equalsIgnoreCase(name)).sorted().toList();
    if (!append
        && !policy.expressions().isEmpty()
        && !parts.isEmpty()
        && standings.stream().anyMatch(Standing::getHasRows)) {
      clerk.noteOnce(
          "warning: this replaces @%s alone, and the listed expressions go on with %s as they are; if these are parts of one model, answers now mix the old and the new, so withdraw them all before you publish any"
              .formatted(name, Names.some(parts)));
    }
    long serial =
        Serials.after(
            standings.stream()
                .flatMap(one -> one.getSerialsList().stream())
                .mapToLong(Long::longValue));
    Publication publication = Publication.of(file, clerk.identity, rows, append, serial);
    return Contract.of(publication.job(), clerk.identity.cluster());
  }

  /** Refuses what is wrong with the file alone, before a table is read or a worker is asked. */
  public static void requireAble(Identity owner, DatasetFile file, boolean append) {
    if (!Publication.isOwnTable(file.schema().name())) {
      Identity.require(owner.self(), Role.SOURCE, "publish");
    }
    if (file.policy().expires().filter(LocalDate.now(ZoneOffset.UTC)::isAfter).isPresent()) {
      throw new BadInputException(
          file.file() + ": policy.expires is in the past; put a later day there");
    }
    Contract.of(
        Publication.of(file, owner, file.schema().rows(), append, 1).job(), owner.cluster());
  }

  /** The line that tells an owner of so many rows how the data set now stands. */
  public static String receipt(Receipt receipt, int rows, boolean append) {
    return "%s %s %s %s @%s, z = %s%s"
        .formatted(
            append ? "appended" : "published",
            rows,
            rows == 1 ? "row" : "rows",
            append ? "to" : "as",
            receipt.publication.dataset(),
            receipt.publication.z() + storage(receipt.publication),
            receipt.remark.isEmpty() ? "" : "; " + receipt.remark);
  }

  /** Whose rows of a data set queries use and which ones wait, as most workers that know it say. */
  public String remarkOn(String name) {
    List<String> remarks =
        clerk.glance(name, Optional.empty()).stream()
            .map(Standing::getRemark)
            .filter(one -> !one.isEmpty())
            .toList();
    return Visible.line(
        remarks.stream()
            .max(Comparator.comparingInt(one -> Collections.frequency(remarks, one)))
            .orElse(""));
  }

  private static String storage(Publication publication) {
    return publication
        .model()
        .map(model -> ", coded by " + model.code())
        .orElse(
            publication.file().coding().isPresent()
                ? ", as whole shares, since a single row is added and is no factor"
                : "");
  }

  /** Makes the committed upload of a session part of its data set. */
  public Receipt finish(Session session) {
    Publication publication = session.contract.job().publication().orElseThrow();
    Published published = publication.entry(commit(session));
    try {
      clerk.record(
          "to publish " + publication.dataset(),
          publication,
          LedgerEntry.newBuilder().setPublished(published));
    } catch (IncompleteException e) {
      throw new IncompleteException(
          e.getMessage()
              + "\nif any worker has recorded it, all will; so look at cmpc datasets before you "
              + (publication.append() ? "append" : "publish")
              + " again",
          e);
    } catch (RefusedException | BadInputException e) {
      session.forget();
      throw e;
    }
    return new Receipt(
        publication,
        publication.file().schema().sources().size() > 1 ? remarkOn(publication.dataset()) : "");
  }

  /** The one that a quorum holds. */
  private static String commit(Session session) {
    for (session.check(); ; session.await()) {
      List<String> commits =
          session.roster.live().values().stream()
              .flatMap(state -> state.getCommitsList().stream())
              .filter(one -> !one.isEmpty())
              .toList();
      for (String commit : commits) {
        if (Collections.frequency(commits, commit) >= session.contract.quorum()) {
          return commit;
        }
      }
    }
  }

  /**
   * Ends all the caller's rows of a data set. Once all but z workers have recorded that, no query
   * can use them, and the others delete their shares when they are back.
   *
   * @return whether it had any
   */
  public boolean withdraw(String name) {
    Member self = clerk.identity.self();
    Identity.require(self, Role.SOURCE, "withdraw");
    Ledgers ledgers = clerk.read(List.of(name), false);
    Dataset dataset = clerk.require(ledgers, name);
    if (!dataset.schema().sources().contains(self.name())) {
      throw new RefusedException(
          name
              + " has the rows of "
              + Names.some(dataset.schema().sources())
              + ", and none of "
              + self.name()
              + " to withdraw");
    }
    Withdrawn.Builder withdrawn =
        Withdrawn.newBuilder().setDataset(name).setSerial(ledgers.nextSerial(name));
    // A worker that lies about where the rows are must not become the only one to hear of this.
    for (Dataset version : ledgers.versions(name)) {
      clerk.tell("to withdraw " + name, version, LedgerEntry.newBuilder().setWithdrawn(withdrawn));
    }
    return dataset.uploads().stream().anyMatch(upload -> upload.source().equals(self.name()));
  }
}
