package org.agecmpc.dist;

import static org.agecmpc.dist.Installation.JDK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @MethodSource("jdks")
  void networkCommandsPrintNoWarningOfTheJvm(Path jdk) throws Exception {
    String script =
        """
        cmpc cluster init . --workers 1 --sources a --base-port "$1" 2>/dev/null
        cmpc worker --cluster cluster.toml --name w1 2>log &
        until grep -qs listening log; do kill -0 $!; sleep 0.1; done
        cmpc cluster status --cluster cluster.toml --name a --timeout 60
        kill $!; wait
        """;
    int port;
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = probe.getLocalPort();
    }
    assertThat(release.run(work, jdk, script, String.valueOf(port)).err()).isEmpty();
    assertThat(Files.readAllLines(work.resolve("log"))).allMatch(line -> line.contains(" w1: "));
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void aProcessorWithoutFusedMultiplyAddGetsTheScalarKernel(Path jdk) throws Exception {
    Files.writeString(work.resolve("a.csv"), ("1,".repeat(69) + "1\n").repeat(70));
    String script = "JAVA_OPTS=-XX:-UseFMA cmpc multiply a.csv a.csv --report report.json";
    assertThat(release.run(work, jdk, script).err()).contains("no fused multiply-add");
    assertThat(new ObjectMapper().readTree(work.resolve("report.json").toFile()).get("kernel"))
        .hasToString("\"scalar\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8", "LC_ALL=C"})
  void namesBeyondAsciiAreReadWhateverTheLocale(String locale) throws Exception {
    String script =
        """
        name=$(printf 'gr\\303\\266\\303\\237e.csv')
        echo 7 >"$name"
        env -u LC_ALL $1 cmpc multiply "$name" "$name"
        """;
    assertThat(release.run(work, JDK, script, locale).out()).isEqualTo("49\n");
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
  void theClassArchiveIsRenewedWhenALibraryAloneChanges() throws Exception {
    String script =
        """
        cmpc --version
        touch libexec/lib/age-cmpc-core-*.jar
        JAVA_OPTS=-Xshare:on cmpc --version
        """;
    assertThat(release.run(release.home, JDK, script).out())
        .isEqualTo(("cmpc " + Installation.VERSION + "\n").repeat(2));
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

  @Test
  void itHoldsTheTextOfEveryLicence() throws Exception {
    String page = Files.readString(release.home.resolve("THIRD-PARTY.md"));
    assertThat(page.substring(page.indexOf("| BSD-")).lines().filter(row -> row.startsWith("|")))
        .allMatch(row -> row.contains("](licenses/"));
    assertThat(Pattern.compile("]\\((.*?)\\)").matcher(page).results().map(link -> link.group(1)))
        .contains("LICENSE")
        .allSatisfy(
            file ->
                assertThat(release.home.resolve(file)).content().containsIgnoringCase("warrant"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"multiply", "submit", "worker"})
  void bytecodeIsVerified(String command) throws Exception {
    String script =
        "JAVA_OPTS='-XX:+UnlockDiagnosticVMOptions -XX:+PrintFlagsFinal' cmpc \"$1\" --version";
    assertThat(release.run(work, JDK, script, command).out())
        .containsPattern("BytecodeVerificationRemote += true");
  }

  @Test
  void itNamesTheLicenceOfEveryLibrary() throws Exception {
    List<String> prefixes =
        Pattern.compile("`([\\w-]+-)`")
            .matcher(Files.readString(release.home.resolve("THIRD-PARTY.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    try (Stream<Path> libraries = Files.list(release.home.resolve("libexec/lib"))) {
      List<String> jars =
          libraries
              .map(library -> library.getFileName().toString())
              .filter(jar -> !jar.startsWith("age-cmpc-"))
              .toList();
      assertThat(jars).allMatch(jar -> prefixes.stream().anyMatch(jar::startsWith));
      assertThat(prefixes)
          .allMatch(prefix -> jars.stream().anyMatch(jar -> jar.startsWith(prefix)));
    }
  }
}
