package org.agecmpc.dist;

import static org.agecmpc.dist.Installation.CHECKOUT;
import static org.agecmpc.dist.Installation.JDK;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The docs are true. Blocks marked sh or java run against the archive, and a text block right after
 * one starts with what it prints. Blocks marked console need other machines or a build.
 */
class DocsIT {
  private static Installation release;
  @TempDir Path work;

  @BeforeAll
  static void unpack(@TempDir Path scratch) throws Exception {
    release = new Installation(scratch);
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(CHECKOUT);
        Stream<Path> docs = Files.walk(CHECKOUT.resolve("docs"))) {
      return Stream.concat(top, docs).filter(p -> p.toString().endsWith(".md")).sorted().toList();
    }
  }

  static List<Named<FencedCodeBlock>> commands() throws IOException {
    return blocks("sh");
  }

  static List<Named<FencedCodeBlock>> snippets() throws IOException {
    return blocks("java");
  }

  @ParameterizedTest
  @MethodSource("commands")
  void commandsRunAndPrintWhatIsShown(FencedCodeBlock block) throws Exception {
    Files.createSymbolicLink(work.resolve("cmpc"), release.home.resolve("bin/cmpc"));
    Files.createSymbolicLink(work.resolve("examples"), release.home.resolve("examples"));
    assertShown(block, release.run(work, JDK, block.getLiteral()).out());
  }

  @ParameterizedTest
  @MethodSource("snippets")
  void snippetsRunAndPrintWhatIsShown(FencedCodeBlock block) throws Exception {
    Files.writeString(
        work.resolve("Snippet.java"),
        """
        import java.nio.file.*; import java.util.*; import org.agecmpc.*; import org.agecmpc.net.*;
        class Snippet { public static void main(String[] args) throws Exception {
        %s
        }}
        """
            .formatted(block.getLiteral()));
    String script = "\"$JAVA_HOME/bin/java\" -cp \"$1/libexec/lib/*\" Snippet.java";
    assertShown(block, release.run(work, JDK, script, release.home.toString()).out());
  }

  private static void assertShown(FencedCodeBlock block, String printed) {
    if (block.getNext() instanceof FencedCodeBlock shown && shown.getInfo().equals("text")) {
      assertThat(printed).isNotBlank();
      assertThat(shown.getLiteral()).startsWith(printed);
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToFilesAndHeadings(Path page) throws IOException {
    List<String> targets = new ArrayList<>();
    nodes(page, Link.class).forEach(link -> targets.add(link.getDestination()));
    nodes(page, Image.class).forEach(image -> targets.add(image.getDestination()));
    targets.removeIf(target -> target.contains("://"));
    for (String target : targets) {
      String[] parts = target.split("#", 2);
      Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertThat(file).exists();
      if (parts.length == 2) {
        assertThat(nodes(file, Heading.class).stream().map(DocsIT::anchor)).contains(parts[1]);
      }
    }
  }

  private static String anchor(Heading heading) {
    String text = TextContentRenderer.builder().build().render(heading).strip();
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} -]", "").replace(' ', '-');
  }

  private static List<Named<FencedCodeBlock>> blocks(String language) throws IOException {
    List<Named<FencedCodeBlock>> blocks = new ArrayList<>();
    for (Path page : pages()) {
      for (FencedCodeBlock block : nodes(page, FencedCodeBlock.class)) {
        if (block.getInfo().equals(language)) {
          blocks.add(Named.of(CHECKOUT.relativize(page).toString(), block));
        }
      }
    }
    return blocks;
  }

  private static <T> List<T> nodes(Path page, Class<T> type) throws IOException {
    Node document = Parser.builder().build().parse(Files.readString(page));
    return descendants(document).filter(type::isInstance).map(type::cast).toList();
  }

  private static Stream<Node> descendants(Node node) {
    return Stream.concat(
        Stream.of(node),
        Stream.iterate(node.getFirstChild(), child -> child != null, Node::getNext)
            .flatMap(DocsIT::descendants));
  }
}
