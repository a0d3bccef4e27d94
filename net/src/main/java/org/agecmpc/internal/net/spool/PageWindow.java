package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The pages that a thread has last read of a file, outside the heap, so that the JDK makes no copy
 * of its own. Past the page cache the system does not read ahead, so a window does once a file is
 * read in order. A thread has a few such windows, since a product reads its inputs in turns.
 */
final class PageWindow {
  /** What stays in the processor's cache. */
  static final int FEW_PAGES = 16;

  /** Up to 1 MiB, which share the heap's limit. */
  private static final int MANY_PAGES =
      (int) Math.max(FEW_PAGES, Math.min(64, Runtime.getRuntime().maxMemory() / 256 / Pages.SIZE));

  private static final int MOST_WINDOWS = 4;

  private static final ThreadLocal<PageWindow> CACHED =
      ThreadLocal.withInitial(() -> new PageWindow(FEW_PAGES));

  /** The one that was used last comes first. */
  private static final ThreadLocal<Deque<PageWindow>> UNCACHED =
      ThreadLocal.withInitial(ArrayDeque::new);

  private final int room;
  private final ByteBuffer memory;
  private @Nullable Pages source;
  private ByteBuffer held = ByteBuffer.allocate(0);
  private long first;
  private long end;

  private PageWindow(int room) {
    this.room = room;
    this.memory = Uncached.allocate(room * Pages.STRIDE + Uncached.ALIGNMENT);
  }

  /**
   * Returns at least one page, unchecked, from a given one on. They are valid until this thread's
   * next call.
   *
   * @param wanted how many the caller needs
   */
  static ByteBuffer from(Pages file, long page, long wanted) throws IOException {
    if (!file.uncached) {
      PageWindow window = CACHED.get();
      window.load(file, page, wanted);
      return window.held;
    }
    Deque<PageWindow> own = UNCACHED.get();
    PageWindow window = takeNearest(own, file, page);
    own.push(window);
    if (!window.reaches(file, page)) {
      window.load(file, page, wanted);
    } else if (page == window.end) {
      window.load(file, page, MANY_PAGES);
    }
    int skipped = (int) (page - window.first) * Pages.STRIDE;
    return window.held.slice(skipped, window.held.limit() - skipped);
  }

  /** The window that reaches a page, or else a new one, or the one that has rested longest. */
  private static PageWindow takeNearest(Deque<PageWindow> own, Pages file, long page) {
    for (Iterator<PageWindow> windows = own.iterator(); windows.hasNext(); ) {
      PageWindow window = windows.next();
      if (window.reaches(file, page)) {
        windows.remove();
        return window;
      }
    }
    return own.size() < MOST_WINDOWS ? new PageWindow(MANY_PAGES) : own.removeLast();
  }

  /** Whether the page is in this window, or is the next. */
  private boolean reaches(Pages file, long page) {
    return file == source && first <= page && page <= end;
  }

  private void load(Pages file, long page, long wanted) throws IOException {
    source = null;
    int pages = (int) Math.min(wanted, room);
    long size = Pages.fileSize(file.bytes);
    long position = page * Pages.STRIDE;
    int skipped = (int) (position % Uncached.ALIGNMENT);
    int length = (int) Math.min((long) pages * Pages.STRIDE, size - position);
    try (FileChannel channel = file.open()) {
      if (channel.size() != size) {
        throw new StreamCorruptedException("a spool file has the wrong length");
      }
      memory.clear().limit(Uncached.roundUp(skipped + length));
      while (memory.position() < skipped + length) {
        if (channel.read(memory, position - skipped + memory.position()) < 0) {
          throw new StreamCorruptedException("a spool file ends early");
        }
      }
    }
    held = memory.slice(skipped, length);
    first = page;
    end = page + pages;
    source = file;
  }
}
