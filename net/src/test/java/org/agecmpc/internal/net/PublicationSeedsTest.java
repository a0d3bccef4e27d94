package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.config.Publication;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A seed is short, so it should be what leaves the owner's house. */
class PublicationSeedsTest {
  @ParameterizedTest
  @ValueSource(strings = {"z = 1", "z = 2", "z = 1; s = 3"})
  void anOwnersOwnWorkerGetsSharesAndOthersTheSeeds(String top, @TempDir Path directory)
      throws IOException {
    DatasetFile file = Study.file("w", "a", top, "columns.p = { type = 'number', bound = 9 }", "");
    try (Testbed bed = new Testbed(directory, 5)) {
      for (int own = 0; own < 3; own++) {
        String cluster =
            Files.readString(bed.file)
                .replaceAll(
                    "(\\[(workers.w%s|sources.a)]\n)".formatted(own + 1), "$1operator = 'gym'\n");
        Identity owner = bed.identity("a", cluster);
        Publication publication = Publication.of(file, owner, 900, false, 1);
        List<Integer> seeded =
            PlanFormat.write(Contract.of(publication.job(), owner.cluster()).plan())
                .getUploads(0)
                .getSeededList();
        assertThat(seeded).hasSize(publication.z()).doesNotContain(own);
      }
    }
  }
}
