package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Catalog;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.worker.Claims.Claim;

/**
 * One look at what peers claim, which decides what this worker takes. Whoever calls it holds the
 * lock of the shelf.
 *
 * <p>No kind of entry only restricts: a charge makes its query free from then on, and a denial can
 * outrank every later approval. So each needs z + 1 of the workers that hold its data sets, by this
 * worker's own ledger.
 *
 * @param silent how many peers have not been read to the end
 * @param restoring whether the operator has said that this worker lost its ledger
 * @param isRunning whether a query, by its id, has a round here
 */
record Hearing(
    Shelf shelf,
    JobStore jobs,
    Identity identity,
    int silent,
    boolean restoring,
    Predicate<String> isRunning) {

  /** Records what may be believed. Each step needs the entries of those before it. */
  void take(List<Claim> claims) throws IOException {
    List<Claim> publications =
        claims.stream()
            .filter(claim -> claim.publication().filter(this::suitsCluster).isPresent())
            .sorted(
                Comparator.<Claim>comparingInt(claim -> -of(claim).z())
                    .thenComparingInt(claim -> -claim.witnessesAmong(of(claim)))
                    .thenComparingLong(claim -> of(claim).serial()))
            .toList();
    takeIf(publications, claim -> isPublished(claim, publications));
    takeIf(claims, this::hasEnded);
    for (Claim claim : publications) {
      takeIfStaged(claim);
    }
    takeBatches(claims);
    takeIf(claims, claim -> claim.query().filter(query -> isVouchedFor(claim, query)).isPresent());
    takeIf(claims, this::isDecidedOrIterated);
  }

  private void takeIf(List<Claim> claims, Predicate<Claim> believed) throws IOException {
    for (Claim claim : claims) {
      if (believed.test(claim)) {
        shelf.add(claim.timed(shelf.clock.millis()));
      }
    }
  }

  private static Publication of(Claim claim) {
    return claim.publication().orElseThrow();
  }

  private Catalog catalog() {
    return shelf.ledger().catalog();
  }

  private boolean suitsCluster(Publication publication) {
    return publication.z() >= 1
        && identity.cluster().workers().stream()
            .limit(publication.workers().size())
            .map(Member::name)
            .toList()
            .equals(publication.workers());
  }

  private boolean isPublished(Claim claim, List<Claim> all) {
    Publication publication = of(claim);
    if (!claim.isVouchedFor(publication)
        || catalog().upload(publication.dataset(), publication.id()).isPresent()) {
      return false;
    }
    return catalog()
        .find(publication.dataset())
        .map(
            known ->
                isVouchedFor(claim, known)
                    && Set.copyOf(known.schema().sources())
                        .equals(Set.copyOf(publication.file().schema().sources())))
        .orElseGet(
            () ->
                listsThisWorker(publication)
                    && (restoring || outnumbersAnyZ(claim))
                    && !mayHaveHigherZ(publication, all)
                    && passes(shelf::requireRoom));
  }

  /** Liars could invent a name with a z that they outnumber, and then any entry about it. */
  private boolean outnumbersAnyZ(Claim claim) {
    return claim.witnessesAmong(of(claim)) > identity.cluster().largestZ(0);
  }

  private boolean listsThisWorker(Publication publication) {
    return publication.workers().contains(identity.self().name());
  }

  /**
   * Liars must not choose the z of a name that this worker does not know. If it truly has a higher
   * one, at least that many honest peers hold it, and each of those either claims it or is silent.
   */
  private boolean mayHaveHigherZ(Publication publication, List<Claim> all) {
    return publication.z() < identity.cluster().largestZ(0)
        && (silent > publication.z()
            || all.stream()
                .anyMatch(
                    rival ->
                        of(rival).z() > publication.z()
                            && of(rival).dataset().equals(publication.dataset())
                            && rival.witnessesAmong(of(rival)) + silent >= of(rival).z()));
  }

  private static boolean isVouchedFor(Claim claim, Dataset dataset) {
    Set<String> seen = new HashSet<>();
    return claim.isVouchedFor(dataset.latest())
        && dataset.uploads().stream()
            .allMatch(
                upload -> !seen.add(upload.terms()) || claim.isVouchedFor(upload.publication()));
  }

  private boolean hasEnded(Claim claim) {
    LedgerEntry entry = claim.entry;
    String name =
        entry.hasWithdrawn() ? entry.getWithdrawn().getDataset() : entry.getExpired().getDataset();
    return catalog().find(name).filter(dataset -> isVouchedFor(claim, dataset)).isPresent();
  }

  /**
   * The owner itself has sent the upload, so one peer's word that it was published is enough, if
   * the owner could record it here now. An upload that it gave up must not come back behind a later
   * one.
   */
  private void takeIfStaged(Claim claim) throws IOException {
    Publication publication = of(claim);
    String commit = claim.entry.getPublished().getCommit();
    if (claim.witnessesAmong(publication) > 0
        && jobs.holds(publication.id(), commit)
        && catalog().isNewest(publication)
        && passes(() -> shelf.ledger().requireRoomFor(publication))
        && passes(shelf::requireRoom)) {
      shelf.add(LedgerEntry.newBuilder().setPublished(publication.entry(commit)).build());
    }
  }

  /**
   * A round that broke may have left its batches at one worker, which then refuses all others. So
   * one peer's word is enough for batches that any analyst could have this worker make now.
   */
  private void takeBatches(List<Claim> claims) throws IOException {
    List<Claim> batches =
        claims.stream()
            .filter(
                claim ->
                    claim.entry.hasBatched()
                        && catalog().find(claim.entry.getBatched().getDataset()).isPresent())
            .sorted(Comparator.comparingInt(claim -> claim.entry.getBatched().getNumber()))
            .toList();
    takeIf(batches, claim -> isVouchedFor(claim, batchedIn(claim)));
    takeIf(
        batches,
        claim ->
            claim.witnessesAmong(batchedIn(claim).latest()) > 0
                && catalog().wouldForm(claim.entry.getBatched())
                && passes(shelf::requireRoom));
  }

  private Dataset batchedIn(Claim claim) {
    return catalog().find(claim.entry.getBatched().getDataset()).orElseThrow();
  }

  private static boolean passes(Runnable check) {
    try {
      check.run();
      return true;
    } catch (BadInputException | RefusedException e) {
      return false;
    }
  }

  /**
   * Versions that are not the current ones may be yet to come, with a higher z. So their entries
   * are taken only where there can be none, or to restore a ledger.
   */
  private boolean isVouchedFor(Claim claim, QueryFile query) {
    List<Dataset> known =
        query.datasets().stream().flatMap(name -> catalog().find(name).stream()).toList();
    return known.size() == query.datasets().size()
        && !known.isEmpty()
        && known.stream().allMatch(dataset -> isVouchedFor(claim, dataset))
        && chargesOnly(claim, query.datasets())
        && (restoring
            || known.stream()
                .anyMatch(dataset -> dataset.latest().z() >= identity.cluster().largestZ(0))
            || Query.datasetsOf(query, catalog()).isPresent());
  }

  /** Witnesses that suffice for one data set must not charge another, which may have a higher z. */
  private static boolean chargesOnly(Claim claim, List<String> datasets) {
    return claim.entry.getCharged().getPayersList().stream()
        .allMatch(payer -> datasets.stream().anyMatch(name -> payer.startsWith(name + "/")));
  }

  /** A round that runs here counts its own iterations, and would count the peers' on top. */
  private boolean isDecidedOrIterated(Claim claim) {
    LedgerEntry entry = claim.entry;
    String id = entry.hasDecided() ? entry.getDecided().getQuery() : entry.getIterated().getQuery();
    return shelf
            .ledger()
            .request(id)
            .filter(request -> isVouchedFor(claim, request.query()))
            .isPresent()
        && (entry.hasDecided() || !isRunning.test(id));
  }

  /**
   * The data sets that some peers say this worker should hold, and that it has not taken from them.
   */
  SortedSet<String> unconfirmed(List<Claim> claims) {
    return claims.stream()
        .flatMap(claim -> claim.publication().stream())
        .filter(one -> suitsCluster(one) && listsThisWorker(one) && !catalog().wouldHaveEnded(one))
        .map(Publication::dataset)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
