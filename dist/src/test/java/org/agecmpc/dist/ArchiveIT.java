package org.agecmpc.dist;

import static org.agecmpc.dist.Installation.JDK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The release archive works with nothing but a Java runtime. */
class ArchiveIT {
  private static Installation release;
  @TempDir Path work;

  @BeforeAll
  static void unpack(@TempDir Path scratch) throws Exception {
    release = new Installation(scratch);
  }

  /** The JDK of the build, and those that CMPC_TEST_JDKS lists as the PATH lists directories. */
  static Stream<Path> jdks() {
    String others = Objects.requireNonNullElse(System.getenv("CMPC_TEST_JDKS"), "");
    return Stream.concat(
            Stream.of(JDK),
            Stream.of(others.split(File.pathSeparator)).filter(s -> !s.isEmpty()).map(Path::of))
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void theMainJobIsExactOnTheVectorKernel(Path jdk) throws Exception {
    Random random = new Random(8);
    int[][] rows =
        Stream.generate(() -> random.ints(70, -30_000, 30_000).toArray())
            .limit(300)
            .toArray(int[][]::new);
    Files.write(
        work.resolve("a table.csv"),
        Stream.of(rows).map(row -> line(IntStream.of(row).boxed())).toList());
    Installation.Output output =
        release.run(work, jdk, "cmpc multiply 'a table.csv' 'a table.csv' --report report.json");

    List<String> product =
        IntStream.range(0, 70)
            .mapToObj(i -> line(IntStream.range(0, 70).mapToObj(j -> dot(rows, i, j))))
            .toList();
    assertThat(output.out().lines()).containsExactlyElementsOf(product);
    assertThat(output.err().lines()).as("the summary, and no warning of the JVM's").hasSize(1);
    assertThat(new ObjectMapper().readTree(work.resolve("report.json").toFile()).get("kernel"))
        .hasToString("\"vector\"");
  }

  private static long dot(int[][] rows, int i, int j) {
    return Stream.of(rows).mapToLong(row -> (long) row[i] * row[j]).sum();
  }

  private static String line(Stream<?> cells) {
    return cells.map(String::valueOf).collect(Collectors.joining(","));
  }

  @Test
  void itRunsThroughALinkAndWithoutACache() throws Exception {
    Files.createSymbolicLink(work.resolve("link"), release.home.resolve("bin/cmpc"));
    assertThat(release.run(work, JDK, "CMPC_CACHE=/dev/null/none ./link --version"))
        .isEqualTo(new Installation.Output("cmpc " + Installation.VERSION + "\n", ""));
  }

  @Test
  void theShellCompletesCommandsAndFlags() throws Exception {
    String script =
        """
        set +e; source completion/cmpc.bash
        COMP_WORDS=($1); COMP_LINE=$1; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_cmpc; echo "${COMPREPLY[@]}"
        """;
    assertThat(release.run(release.home, JDK, script, "cmpc mul").out()).isEqualTo("multiply\n");
    assertThat(release.run(release.home, JDK, script, "cmpc worker --data").out())
        .isEqualTo("--data-dir\n");
  }

  @Test
  void itHoldsWhatTheManifestNamesAndNothingOfSpark() throws Exception {
    Path libexec = release.home.resolve("libexec");
    try (JarFile jar = new JarFile(libexec.resolve("cmpc.jar").toFile());
        Stream<Path> libraries = Files.list(libexec.resolve("lib"))) {
      assertThat(libraries.map(library -> "lib/" + library.getFileName()))
          .containsExactlyInAnyOrder(
              jar.getManifest().getMainAttributes().getValue("Class-Path").split(" "))
          .noneMatch(name -> name.contains("spark"));
    }
    assertThat(release.home.resolve("bin/cmpc.bat")).content().contains("libexec\\cmpc.jar");
  }
}
