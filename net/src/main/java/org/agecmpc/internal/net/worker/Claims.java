package org.agecmpc.internal.net.worker;

import com.google.common.base.Supplier;
import com.google.common.base.Suppliers;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.wire.LedgerEntry;

/**
 * The entries that peers say they have, and that this worker lacks. Any of them may be forged, so
 * they stay in memory, and each peer has an allowance of it. For one thread at a time.
 */
final class Claims {
  /** What the maps and the parsed form add to an entry's size, roughly. */
  private static final int OVERHEAD_BYTES = 256;

  /** One entry, without its time, and who has it. */
  static final class Claim {
    final LedgerEntry entry;

    /** By a peer's name, when it says that it recorded the entry. */
    private final Map<String, Long> times = new HashMap<>();

    private final Supplier<Optional<Publication>> publication;
    private final Supplier<Optional<QueryFile>> query;

    private Claim(LedgerEntry entry) {
      this.entry = entry;
      this.publication =
          Suppliers.memoize(
              () ->
                  !entry.hasPublished()
                      ? Optional.empty()
                      : parse(
                          entry.getPublished(),
                          Publication::parse,
                          parsed -> parsed.entry(entry.getPublished().getCommit())));
      this.query =
          Suppliers.memoize(
              () ->
                  !entry.hasAsked() && !entry.hasCharged()
                      ? Optional.empty()
                      : parse(
                          entry.hasAsked()
                              ? entry.getAsked().getQuery()
                              : entry.getCharged().getQuery(),
                          QueryFile::parse,
                          QueryFile::text));
    }

    /** No text of one peer may keep this worker from hearing the others. */
    private static <S, T> Optional<T> parse(
        S text, Function<S, T> parser, Function<T, S> canonical) {
      try {
        return Optional.of(parser.apply(text))
            .filter(parsed -> canonical.apply(parsed).equals(text));
      } catch (RuntimeException malformed) {
        return Optional.empty();
      }
    }

    Optional<Publication> publication() {
      return Objects.requireNonNull(publication.get());
    }

    /** The query that it files, refuses or charges. */
    Optional<QueryFile> query() {
      return Objects.requireNonNull(query.get());
    }

    /** How many of the workers that hold a publication have this entry. No other's word counts. */
    int witnessesAmong(Publication holders) {
      return (int) holders.workers().stream().filter(times::containsKey).count();
    }

    /** Whether more of them have it than may lie. */
    boolean isVouchedFor(Publication holders) {
      return witnessesAmong(holders) > Math.max(1, holders.z());
    }

    /** The entry at the middle one of its witnesses' times, but not in the future. */
    LedgerEntry timed(long now) {
      List<Long> sorted = times.values().stream().sorted().toList();
      long middle = sorted.get(sorted.size() / 2);
      return entry.toBuilder().setTime(middle > 0 ? Math.min(middle, now) : now).build();
    }
  }

  /** What one peer's claims take. Its publications share their files. */
  private static final class Load {
    final Map<String, Integer> files = new HashMap<>();
    long bytes;

    long sizeOf(LedgerEntry entry) {
      String file = entry.getPublished().getFile();
      return (long) entry.getSerializedSize()
          + OVERHEAD_BYTES
          - (files.containsKey(file) ? file.length() : 0);
    }

    void add(LedgerEntry entry) {
      bytes += sizeOf(entry);
      files.merge(entry.getPublished().getFile(), 1, Integer::sum);
    }

    void remove(LedgerEntry entry) {
      files.computeIfPresent(
          entry.getPublished().getFile(), (file, count) -> count == 1 ? null : count - 1);
      bytes -= sizeOf(entry);
    }
  }

  private final Map<LedgerEntry, Claim> claims = new LinkedHashMap<>();
  private final Map<String, Load> loads = new HashMap<>();
  private final Interner<String> files = Interners.newWeakInterner();
  private final long allowance;

  /** Gives each peer so many bytes. */
  Claims(long allowance) {
    this.allowance = allowance;
  }

  /** Notes that a peer has an entry, and returns whether its allowance had room for that. */
  boolean add(String peer, LedgerEntry entry) {
    LedgerEntry timeless = Ledger.timeless(entry);
    // A peer that sends one file again and again must not have it held as often.
    if (timeless.hasPublished()) {
      timeless =
          timeless.toBuilder()
              .setPublished(
                  timeless.getPublished().toBuilder()
                      .setFile(files.intern(timeless.getPublished().getFile())))
              .build();
    }
    Load load = loadOf(peer);
    if (load.bytes + load.sizeOf(timeless) > allowance) {
      return false;
    }
    if (claims.computeIfAbsent(timeless, Claim::new).times.put(peer, entry.getTime()) == null) {
      load.add(timeless);
    }
    return true;
  }

  private Load loadOf(String peer) {
    return loads.computeIfAbsent(peer, unused -> new Load());
  }

  /** Drops all that a peer has said. */
  void forget(String peer) {
    claims.values().forEach(claim -> claim.times.remove(peer));
    claims.values().removeIf(claim -> claim.times.isEmpty());
    loads.remove(peer);
  }

  /** Those that a ledger still lacks. It drops the others. */
  List<Claim> missingFrom(Ledger ledger) {
    for (Claim claim : List.copyOf(claims.values())) {
      if (ledger.has(claim.entry)) {
        claims.remove(claim.entry);
        claim.times.keySet().forEach(peer -> loadOf(peer).remove(claim.entry));
      }
    }
    return List.copyOf(claims.values());
  }
}
