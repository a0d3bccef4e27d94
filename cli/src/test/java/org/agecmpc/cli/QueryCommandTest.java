package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code cmpc query} as its user meets it, on files and on data sets. */
class QueryCommandTest {
  /** Person i is f if i is even, and 20 + i years old. The last is of a third sex. */
  private static final String PEOPLE =
      IntStream.range(0, 13)
          .mapToObj(i -> "p%s,%s,%s\n".formatted(i, i == 12 ? "x" : i % 2 == 0 ? "f" : "m", 20 + i))
          .collect(Collectors.joining("", "id,sex,age\n", ""));

  /** Person i has claimed i + 0.25. */
  private static final String CLAIMS =
      IntStream.range(0, 16)
          .mapToObj(i -> "p%s,%s.25\n".formatted(i, i))
          .collect(Collectors.joining("", "id,cost\n", ""));

  private static final String BY_SEX =
      "SELECT sum(cost) AS total, sex, avg(age) FROM people JOIN claims USING (id) GROUP BY sex ORDER BY sex";
  private static final String CSV = "total,sex,avg(age)\n31.5,f,25\n37.5,m,26\n";

  @TempDir Path directory;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private static Invocation query(String flags, Object... more) {
    return Invocation.cmpc(("query -z 1 " + flags).strip(), more);
  }

  @Test
  void aResultIsCsvJsonAWorkbookOrAChartAndSaysWhatItHides() throws IOException {
    Path people = file("people.csv", PEOPLE);
    Invocation run = succeeded(query("", BY_SEX, people, "claims=" + file("c.txt", CLAIMS)));
    assertThat(run.out()).isEqualTo(CSV);
    assertThat(run.err()).contains("warning: 1 of 3 possible groups is left out");

    String sql =
        "SELECT count(*) AS n, sex, sum(age) AS n, age > 99 AS old FROM people WHERE sex <> 'y' GROUP BY 2, 4 ORDER BY 1 LIMIT 1";
    run =
        succeeded(query("--json --min-count 1 --chart " + directory.resolve("c.svg"), sql, people));
    assertThat(run.out().replaceAll("\\s", ""))
        .isEqualTo("[{\"n\":1,\"sex\":\"x\",\"n_3\":32,\"old\":false}]");
    assertThat(run.err()).contains("'y' is no level");
    assertThat(Files.readString(directory.resolve("c.svg"))).contains("x, false");

    Path book = directory.resolve("r.xlsx");
    succeeded(query("-o " + book, "SELECT sum(age) AS a, sex FROM people GROUP BY sex", people));
    assertThat(
            succeeded(query("--min-count 1", "SELECT sum(a) FROM r WHERE sex = 'm'", book)).out())
        .isEqualTo("sum(a)\n156\n");
  }

  @Test
  void emptyCellsAreNullAndUnusedColumnsHoldAnything() throws IOException {
    String note = "long ".repeat(50);
    Path table =
        file(
            "t.csv",
            "day;x;note\n31.01.2024;1,5;"
                + note
                + "\n;;\n01.02.2024;;\"a\nb\"\n02.02.2024;2,25;7\n");
    assertThat(
            succeeded(
                    query(
                        "--min-count 1 --no-labels",
                        "SELECT count(*), count(note), sum(x), min(day) FROM t",
                        table))
                .out())
        .isEqualTo("4,3,3.75,2024-01-31\n");
    assertThat(
            succeeded(
                    query(
                        "--min-count 1 --no-labels",
                        "SELECT count(*), sum(x) FROM t",
                        file("t.csv", "id,x\n")))
                .out())
        .isEqualTo("0,\n");
  }

  @Test
  void aColumnOfNothingButNullsFitsEveryType() throws IOException {
    Invocation run =
        succeeded(
            query(
                "--min-count 1 --no-labels",
                "SELECT count(*) FILTER (WHERE a OR a < day OR a < 'x' OR x > 1), sum(a * x), max(a - day) FROM t",
                file("t.csv", "day,x,a\n2024-01-31,1,\n2024-02-01,2,\n")));
    assertThat(run.out()).isEqualTo("1,,\n");
    assertThat(run.err()).contains("every cell is null", "in t each row counts as a person");
  }

  @Test
  void theAdviceForTextAmongNumbersLeadsToTheAnswer() throws IOException {
    Path table = file("t.csv", "code,x\n250,1\nE11,n.d.\n250,4\n");
    assertThat(failed(2, query("", "SELECT sum(x) FROM t", table)))
        .contains("row 3, column \"x\"", "--na-in");
    assertThat(
            succeeded(
                    query(
                        "--min-count 1 --na-in x=n.d. --no-labels",
                        "SELECT code, sum(x) FROM t GROUP BY code",
                        table))
                .out())
        .isEqualTo("250,5\nE11,\n");
    assertThat(failed(2, query("--missing drop", "SELECT sum(x) FROM t", table)))
        .contains("IS NOT NULL");
    assertThat(failed(2, query("", "SELECT sum(x) FROM t"))).contains("add t=FILE");
    assertThat(failed(2, query("", "SELECT sum(x) FROM t", "t=-", "u=-"))).contains("only once");
    assertThat(failed(2, query("-o " + directory.resolve("r.npy"), "SELECT sum(x) FROM t", table)))
        .contains("use .csv");
  }

  @Test
  void explainSaysWhatIsReadAndWhatTheMasterLearnsBeyondTheResult() throws IOException {
    assertThat(
            succeeded(
                    query(
                        "--explain",
                        BY_SEX + " LIMIT 1",
                        file("people.csv", PEOPLE),
                        file("claims.csv", CLAIMS)))
                .out()
                .replaceAll("\\s+", " "))
        .contains(
            "reads \"sex\", \"age\" and the key \"id\"",
            "applies HAVING, ORDER BY, LIMIT",
            "how many rows share each value",
            "minimum count is 5 people")
        .doesNotContain("31.5");
  }

  @Test
  @Tag("slow")
  void onAClusterAFileOfTheAskersOwnNeedsApproval() throws IOException {
    try (DatasetCluster cluster = new DatasetCluster(directory, "a,b")) {
      cluster.table("people", PEOPLE);
      Path claims = cluster.table("claims", CLAIMS);
      cluster.publish(
          "a",
          "people",
          "--join id --categories sex",
          "allow = ['tables']; with = ['claims']; min-count = 6");
      cluster.publish("b", "claims", "--join id", "allow = ['tables']; with = ['people']");
      Invocation run = succeeded(cluster.as("ana", "query", BY_SEX));
      assertThat(run.out()).isEqualTo(CSV);
      assertThat(run.err()).contains("minimum count 6 people, not 5");
      assertThat(failed(2, cluster.as("ana", "query", "SELECT avg(agee) FROM people")))
          .contains("agee", "age");
      assertThat(failed(2, cluster.as("ana", "query", "SELECT count(*) FROM nobody")))
          .contains("nobody");

      String mine = BY_SEX.replace("claims", "mine");
      assertThat(failed(4, cluster.as("ana", "query", mine, "mine=" + claims)))
          .contains("awaits the approval of a");
      String request = succeeded(cluster.as("a", "requests")).out().replaceAll("\\s+", " ");
      assertThat(request)
          .contains(
              "cmpc query \"" + mine + "\" mine=mine.csv",
              "mine is the analyst's own table",
              "Chosen keys",
              "read the SQL");
      succeeded(cluster.as("a", "approve " + request.split(" ", -1)[1]));
      assertThat(succeeded(cluster.as("ana", "query", mine, "mine=" + claims)).out())
          .isEqualTo(CSV);
      assertThat(cluster.as("a", "ledger people").out())
          .contains("answered (approved by a)", BY_SEX);
    }
  }
}
