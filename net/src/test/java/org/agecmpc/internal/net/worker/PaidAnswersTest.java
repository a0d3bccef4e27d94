package org.agecmpc.internal.net.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A noisy answer cannot be made again, unlike all else that a worker keeps. */
class PaidAnswersTest {
  @Test
  void aFullDiskDropsTheOldestOfTheOthersFirst(@TempDir Path directory) throws IOException {
    AtomicReference<KeptStore> store = new AtomicReference<>();
    store.set(new KeptStore(directory, () -> 35_000 - store.get().diskBytes()));
    List<String> names = List.of(KeptStore.PAID_FOR + "q", "first", "second", "third");
    for (String name : names) {
      try (KeptStore.Lease lease = store.get().lease()) {
        lease.keepAnswer(name, List.of(), "stamp", new byte[10_000]);
      }
    }
    try (KeptStore.Lease lease = store.get().lease()) {
      assertThat(names)
          .filteredOn(name -> lease.findNotes(name).isEmpty())
          .containsExactly("first");
    }
  }
}
