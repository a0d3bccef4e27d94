package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every flag means on {@code @NAME} what it means on a file, or the command says that it cannot.
 */
@Tag("slow")
class AskingTest {
  private static final int ROWS = 60;
  private static final String FREE =
      "allow = ['tables', 'fits']; with = ['left', 'right', 'more', 'visits', 'bare', 'plain']";

  @TempDir static Path directory;
  private static DatasetCluster cluster;

  private static String rows(String header, IntFunction<String> row) {
    return header
        + IntStream.range(0, ROWS)
            .mapToObj(at -> row.apply(at) + "\n")
            .collect(Collectors.joining());
  }

  @BeforeAll
  static void publish() throws IOException {
    Random random = new Random(25);
    Supplier<String> number =
        () -> BigDecimal.valueOf(random.nextInt(2000) - 500, 2).toPlainString();
    cluster = new DatasetCluster(directory, "a,b");
    cluster.table(
        "left",
        rows(
            "id,x,grade,site\n",
            at -> at + "," + number.get() + "," + (1 + at % 3) + "," + "nsew".charAt(at / 3 % 4)));
    cluster.table(
        "more",
        rows(
            "id,x,grade,site\n",
            at ->
                (100 + at) + "," + number.get() + "," + (1 + at % 3) + "," + "ns".charAt(at % 2)));
    cluster.table(
        "right",
        rows(
            "id,y,gappy,w\n",
            at ->
                at + "," + number.get() + "," + (at % 7 == 0 ? "" : number.get()) + "," + at % 4));
    cluster.table("visits", rows("id,cost\n", at -> at / 2 + "," + number.get()));
    cluster.table("bare", rows("", at -> number.get() + "," + number.get()));
    cluster.table("plain", rows("", at -> number.get() + "," + number.get()));
    cluster.table(
        "mine",
        rows(
            "note;arm;id;score\n",
            at ->
                "free text;"
                    + "ab".charAt(at % 2)
                    + ";"
                    + (70 - at)
                    + ";"
                    + (at == 20 ? "-9" : number.get())));
    cluster.table("weights", "1,2\n3,4\n");
    cluster.publish("a", "left", "--join id --categories grade,site", FREE);
    cluster.publish("b", "more", "--join id --categories grade,site", FREE);
    cluster.publish("b", "right", "--join id", FREE);
    cluster.publish("b", "visits", "--join id", FREE);
    cluster.publish("a", "bare", "", FREE);
    cluster.publish("b", "plain", "", FREE);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  static Stream<String> commands() {
    String mine =
        " DIR/mine.csv --join id --columns DIR/mine.csv=4,arm --categories site,arm --na-in score=-9 --missing drop";
    return Stream.of(
        "stats covariance @left @right --join id --columns left=grade,x --missing @right=drop",
        "stats regress @left @right --key id --target y --categories site --columns right=y,w --weights w --no-intercept --ridge 0.5 --inference",
        "stats regress @left @right --join 1 --target 1 --categories 3,site --missing zero --columns left=x,grade --columns right=y,gappy --categories left=grade --categories right=",
        "stats table @left @more --split rows --columns x,site --by site",
        "stats table @left --columns x,grade,site --by grade --categories site --na-in site=w,e --missing drop --min-count 10",
        "stats table @left @visits --join id --repeats @visits --columns left=grade --by grade",
        "stats regress @bare @plain --target 4",
        "stats regress @left" + mine + " --target score --json",
        "multiply @bare @plain --decimals 2",
        "multiply @left @right --join id --columns-a x,grade --columns-b y",
        "compute A'*B*P A=@bare B=DIR/plain.csv --public P=DIR/weights.csv");
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandGivesWhatItGivesOnFilesAndSoDoesItsLineInTheLedger(String line) throws IOException {
    cluster.likeOnFiles(line);
    String dataset = line.replaceFirst(".*?@(\\w+).*", "$1");
    JsonNode before = succeeded(cluster.as("ana", "ledger --json " + dataset)).json();
    String printed = before.get(before.size() - 1).get("query").asText();
    if (!line.contains("DIR")) {
      String again = printed.substring("cmpc ".length()).replace("\"", "");
      succeeded(cluster.as("ana", again));
      assertThat(succeeded(cluster.as("ana", "ledger --json " + dataset)).json())
          .as(printed)
          .isEqualTo(before);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--na -9 | leave out --na",
        "--na-in x=-9 | was published as numbers",
        "--na-in id=3 | only its owner can take a key for a gap",
        "--na-in nothing=3 | there is no column \"nothing\"",
        "--levels-as grade=numbers | leave out --levels-as",
        "--decimals 1 | published with 2 decimals",
        "--keys exact | published with --keys loose",
        "-z 2 | the owners published for z = 1",
        "--spares 1 | the owners published for z = 1",
        "-s 2 | leave out -s",
        "--trace DIR/trace | leave out --trace",
        "--verify | leave out --verify",
        "--missing DIR/left.csv=drop | write one of @left, @right",
        "--explain --wait | nothing to wait for"
      })
  void aFlagThatWouldChangeTheAnswerIsRefused(String flag, String advice) {
    String line =
        "stats covariance @left @right --join id --columns left=x,grade --columns right=y ";
    assertThat(failed(2, cluster.as("ana", line + flag))).contains(advice);
  }

  @Test
  void whatTheOwnersSettledGetsANote() {
    assertThat(
            cluster
                .likeOnFiles(
                    "stats covariance @left --columns 2-3 --delimiter comma --header yes -z 1")
                .err())
        .contains(
            "--header, --delimiter had no effect on @left",
            "numbers count the columns that @left was published with");
    assertThat(
            succeeded(cluster.as("ana", "stats covariance @right @visits --missing right=drop"))
                .err())
        .contains(
            "\"id\" is a key of @right, so it is left out",
            "rows are paired by position",
            "or --join id to match them");
  }

  @Test
  void theChecksOfFilesHold() {
    String same = "stats covariance @left @more --columns x,grade";
    assertThat(failed(2, cluster.as("ana", same))).contains("pass --split rows");
    cluster.likeOnFiles(same + " --split rows");
    assertThat(failed(2, cluster.as("ana", "stats regress @right --target y --columns w")))
        .contains("--columns leaves out \"y\"");
    assertThat(failed(2, cluster.as("ana", "stats covariance @right")))
        .contains("has gaps; pass --missing drop");
    String visits = "stats regress @right @visits --join id --target cost --columns right=y";
    assertThat(failed(2, cluster.as("ana", visits))).contains("--repeats must name");
    assertThat(cluster.likeOnFiles(visits + " --repeats visits").err())
        .contains(
            "treat the rows of a repeated key",
            "the minimum count was 9 rows, not 5, since the owners' policies count people");
  }

  @Test
  void aCommandThatIsHalfForAClusterSaysWhatToDo() {
    assertThat(failed(2, Invocation.cmpc("multiply @bare @plain")))
        .contains("add --cluster FILE --name NAME");
    assertThat(failed(2, cluster.as("ana", "multiply DIR/bare.csv DIR/plain.csv")))
        .contains("write @NAME", "leave out --cluster");
    assertThat(failed(2, cluster.onFiles("multiply @bare @plain --explain")))
        .contains("belong to a query on @NAME");
    assertThat(failed(2, cluster.as("ana", "compute A*P A=@bare --public P=@plain")))
        .contains("never public");
    assertThat(failed(4, cluster.as("a", "multiply @bare @plain"))).contains("ask");
  }

  @Test
  void aFileWhoseNameStartsWithAnAtSignIsAFile() throws IOException {
    cluster.table("@plain", rows("", at -> "1"));
    assertThat(succeeded(cluster.approved("multiply @bare DIR/@plain.csv")).out().lines())
        .hasSize(2)
        .noneMatch(line -> line.contains(","));
  }
}
