package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds the first key that occurs too often. Hashes are dealt into buckets, which spill like any
 * batch, so that only one bucket at a time must fit in memory.
 */
final class RepeatFinder implements AutoCloseable {
  /** The lines of two rows with the same key. */
  record Repeat(long first, long second) {}

  private static final int BUCKETS = 256;

  /** An entry is the two halves of a hash, and a line. */
  private static final int WORDS = 3;

  private static final int PAGE_WORDS = 512 * WORDS;

  private final BatchStore store = new BatchStore();
  private final long[][] open = new long[BUCKETS][0];
  private final int[] filled = new int[BUCKETS];
  private final List<List<Integer>> pages = new ArrayList<>();

  RepeatFinder() {
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      pages.add(new ArrayList<>());
    }
  }

  /** Adds a row. Lines must not fall. */
  void add(long high, long low, long line) {
    int bucket = (int) high & (BUCKETS - 1);
    if (filled[bucket] == PAGE_WORDS) {
      byte[] page = new byte[PAGE_WORDS * Long.BYTES];
      ByteBuffer.wrap(page).order(ByteOrder.nativeOrder()).asLongBuffer().put(open[bucket]);
      pages.get(bucket).add(store.size());
      store.add(page);
      filled[bucket] = 0;
    } else if (filled[bucket] == open[bucket].length) {
      open[bucket] = Arrays.copyOf(open[bucket], Math.max(WORDS, 2 * filled[bucket]));
    }
    open[bucket][filled[bucket]++] = high;
    open[bucket][filled[bucket]++] = low;
    open[bucket][filled[bucket]++] = line;
  }

  /** The first key to have more than so many rows, with the row that is one too many. */
  Optional<Repeat> first(int allowed) {
    Optional<Repeat> first = Optional.empty();
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      Optional<Repeat> found = search(bucket, new Seen(allowed));
      if (found.isPresent() && (first.isEmpty() || found.get().second() < first.get().second())) {
        first = found;
      }
    }
    return first;
  }

  /** The most rows with one key, and at least 1. */
  int most() {
    int most = 1;
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      Seen seen = new Seen(Integer.MAX_VALUE);
      search(bucket, seen);
      most = Math.max(most, seen.most);
    }
    return most;
  }

  private Optional<Repeat> search(int bucket, Seen seen) {
    long[] entries = new long[pages.get(bucket).isEmpty() ? 0 : PAGE_WORDS];
    for (int page : pages.get(bucket)) {
      store.get(page).order(ByteOrder.nativeOrder()).asLongBuffer().get(entries);
      Optional<Repeat> found = seen.addAll(entries, PAGE_WORDS);
      if (found.isPresent()) {
        return found;
      }
    }
    return seen.addAll(open[bucket], filled[bucket]);
  }

  /**
   * An open-addressed table of each key's first entry, in which line 0 marks a free slot. A key
   * that fills the whole table takes no more memory than any other.
   */
  private static final class Seen {
    private final int allowed;
    private long[] slots = new long[WORDS];
    private int[] counts = new int[1];
    private int words;
    int most;

    Seen(int allowed) {
      this.allowed = allowed;
    }

    Optional<Repeat> addAll(long[] entries, int length) {
      if (3L * (words + length) >= 2L * slots.length) {
        grow(4 * Integer.highestOneBit((words + length) / WORDS));
      }
      for (int at = 0; at < length; at += WORDS) {
        int slot = find(entries[at], entries[at + 1]);
        if (slots[slot + 2] == 0) {
          System.arraycopy(entries, at, slots, slot, WORDS);
          words += WORDS;
        }
        most = Math.max(most, ++counts[slot / WORDS]);
        if (most > allowed) {
          return Optional.of(new Repeat(slots[slot + 2], entries[at + 2]));
        }
      }
      return Optional.empty();
    }

    private void grow(int size) {
      long[] old = slots;
      int[] oldCounts = counts;
      slots = new long[WORDS * size];
      counts = new int[size];
      for (int at = 0; at < old.length; at += WORDS) {
        if (old[at + 2] != 0) {
          int slot = find(old[at], old[at + 1]);
          System.arraycopy(old, at, slots, slot, WORDS);
          counts[slot / WORDS] = oldCounts[at / WORDS];
        }
      }
    }

    private int find(long high, long low) {
      int mask = slots.length / WORDS - 1;
      for (int index = (int) low & mask; ; index = (index + 1) & mask) {
        int slot = index * WORDS;
        if (slots[slot + 2] == 0 || (slots[slot] == high && slots[slot + 1] == low)) {
          return slot;
        }
      }
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
