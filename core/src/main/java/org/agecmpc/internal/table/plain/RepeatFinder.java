package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds the first key that occurs twice. Hashes are dealt into buckets, which spill like any batch,
 * so that only one bucket at a time must fit in memory.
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

  Optional<Repeat> first() {
    Optional<Repeat> first = Optional.empty();
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      Optional<Repeat> found = search(bucket);
      if (found.isPresent() && (first.isEmpty() || found.get().second() < first.get().second())) {
        first = found;
      }
    }
    return first;
  }

  /** Stops at the first repeat, so a key that fills the whole table takes no memory. */
  private Optional<Repeat> search(int bucket) {
    Seen seen = new Seen();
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

  /** An open-addressed table of entries, in which line 0 marks a free slot. */
  private static final class Seen {
    private long[] slots = new long[WORDS];
    private int words;

    Optional<Repeat> addAll(long[] entries, int length) {
      words += length;
      if (3L * words >= 2L * slots.length) {
        long[] old = slots;
        slots = new long[WORDS * 4 * Integer.highestOneBit(words / WORDS)];
        for (int at = 0; at < old.length; at += WORDS) {
          if (old[at + 2] != 0) {
            System.arraycopy(old, at, slots, find(old[at], old[at + 1]), WORDS);
          }
        }
      }
      for (int at = 0; at < length; at += WORDS) {
        int slot = find(entries[at], entries[at + 1]);
        if (slots[slot + 2] != 0) {
          return Optional.of(new Repeat(slots[slot + 2], entries[at + 2]));
        }
        System.arraycopy(entries, at, slots, slot, WORDS);
      }
      return Optional.empty();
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
