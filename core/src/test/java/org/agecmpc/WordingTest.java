package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agecmpc.internal.message.JavaWording;
import org.agecmpc.internal.message.Setting;
import org.junit.jupiter.api.Test;

/** Core does not know who reads its messages, and a caller in Java is told of Java's ways out. */
class WordingTest {
  private static final Pattern STRING =
      Pattern.compile("(?s)\"\"\".*?\"\"\"|'\\\\?.'|\"(?:[^\"\\\\\n]++|\\\\.)*+\"");

  /** Any flag but the JVM's own. */
  private static final Pattern FLAG = Pattern.compile("--(?!add-modules)[a-z]|[\" ]-[ostz][\" ]");

  @Test
  void noSourceFileOfCoreNamesAFlag() throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files =
        Files.walk(Path.of(System.getProperty("project.root"), "core/src/main"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        STRING
            .matcher(Files.readString(file))
            .results()
            .map(MatchResult::group)
            .forEach(text -> texts.add(file.getFileName() + ": " + text));
      }
    }
    assertThat(texts).anyMatch(text -> text.contains("--add-modules"));
    assertThat(texts.stream().filter(FLAG.asPredicate())).as("mention a Setting instead").isEmpty();
  }

  @Test
  void everyMethodThatIsAdvisedExists() {
    List<String> methods = Stream.of(Options.class.getMethods()).map(Method::getName).toList();
    String all = new JavaWording().apply(List.of(Setting.values()).toString());
    assertThat(
            Pattern.compile("Options\\.(\\w+)").matcher(all).results().map(name -> name.group(1)))
        .isNotEmpty()
        .isSubsetOf(methods);
  }

  @Test
  void theAdviceOnASplitLeadsToTheResult() {
    List<Matrix> owners =
        List.of(Matrix.of(new long[][] {{1}, {2}, {3}}), Matrix.of(new long[][] {{4}, {5}}));
    assertThatThrownBy(() -> Cmpc.statistics(owners, Split.COLUMNS, Options.defaults()))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("use Split.ROWS");
    assertThat(Cmpc.statistics(owners, Split.ROWS, Options.defaults()).covariance().get(0, 0))
        .isEqualByComparingTo("2.5");
  }

  @Test
  void aFitFromStatisticsOffersOnlyWhatJavaHas() {
    Matrix twice = Matrix.of(new long[][] {{1, 2, 1}, {2, 4, 3}, {3, 6, 2}, {4, 8, 5}, {5, 10, 4}});
    Statistics sums = Cmpc.statistics(List.of(twice), Split.COLUMNS, Options.defaults());
    String target = sums.columnNames().get(2);
    assertThatThrownBy(() -> sums.regress(target))
        .hasMessageEndingWith("leave it out, or set a ridge");
    // With centred sums 10, 20 and 40, and 8 and 16 for the target, the slopes are 8/51 and 16/51.
    assertThat(
            sums.regress(target, true, BigDecimal.ONE)
                .coefficients()
                .get(sums.columnNames().get(0))
                .doubleValue())
        .isCloseTo(8.0 / 51, within(1e-12));
  }
}
