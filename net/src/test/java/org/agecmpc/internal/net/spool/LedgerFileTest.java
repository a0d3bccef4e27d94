package org.agecmpc.internal.net.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.agecmpc.internal.net.wire.Iterated;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A ledger loses nothing that was confirmed, and never opens with an entry missing. */
class LedgerFileTest {
  @TempDir Path directory;

  private static LedgerEntry entry(int number) {
    return LedgerEntry.newBuilder()
        .setTime(number)
        .setIterated(Iterated.newBuilder().setQuery("q").setNumber(number))
        .build();
  }

  private byte[] written(int entries) throws IOException {
    Path file = directory.resolve("written-" + entries);
    LedgerFile ledger = new LedgerFile(file);
    ledger.read();
    for (int number = 1; number <= entries; number++) {
      ledger.append(entry(number));
    }
    return Files.readAllBytes(file);
  }

  @Test
  void aLastEntryThatWasCutShortIsLeftOutAndWrittenOver() throws IOException {
    byte[] whole = written(2);
    for (int length = written(1).length; length < whole.length; length += 3) {
      for (int grown : new int[] {length, whole.length}) {
        Path file =
            Files.write(
                directory.resolve("ledger"), Arrays.copyOf(Arrays.copyOf(whole, length), grown));
        LedgerFile ledger = new LedgerFile(file);
        assertThat(ledger.read()).containsExactly(entry(1));
        ledger.append(entry(3));
        assertThat(new LedgerFile(file).read()).containsExactly(entry(1), entry(3));
      }
    }
  }

  @Test
  void anyOtherDamageIsRefused() throws IOException {
    byte[] whole = written(2);
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 16;
      Path file = Files.write(directory.resolve("ledger"), damaged);
      assertThatThrownBy(() -> new LedgerFile(file).read())
          .isInstanceOf(StreamCorruptedException.class);
    }
  }
}
