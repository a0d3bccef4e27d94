package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.PartyFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a worker reads again before a call. */
class CurrentIdentityTest {
  @Test
  void aSourcesOldKeyEndsBeforeItsNextCallAndOthersCallsDoNotReadIt(@TempDir Path directory)
      throws IOException {
    Testbed bed = new Testbed(directory.resolve("old"), 3);
    Testbed renewed = new Testbed(directory.resolve("new"), 3);
    PartyFiles files = new PartyFiles(bed.file, Identity.defaultKeyFile(bed.file, "w1"));
    CurrentIdentity worker = CurrentIdentity.following(bed.identity("w1"), files, line -> {});
    Member a = bed.identity("a").self();
    Member b = bed.identity("b").self();
    String pem = Files.readString(bed.directory.resolve("keys/a.crt")).strip();
    Files.writeString(
        bed.file,
        Files.readString(bed.file)
            .replaceFirst("['\"]{3}\\s*" + Pattern.quote(pem) + "\\s*['\"]{3}", "'keys/a.crt'"));
    worker.refresh();
    Files.writeString(
        bed.directory.resolve("keys/a.crt"),
        Files.readString(renewed.directory.resolve("keys/a.crt")));
    worker.refreshFor(b);
    assertThat(worker.get().cluster().stillHas(a)).isTrue();
    worker.refreshFor(a);
    assertThat(worker.get().cluster().stillHas(a)).isFalse();

    // While nothing changes, no look waits for another.
    synchronized (worker) {
      assertThat(CompletableFuture.runAsync(worker::refresh))
          .succeedsWithin(Duration.ofSeconds(30));
    }
  }
}
