package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Owners read requests in plain words, decide, look back and withdraw, all without their data. */
@Tag("slow")
class OwnerCommandsTest {
  private static final String TABLE =
      "id,x,site\n"
          + IntStream.range(0, 40)
              .mapToObj(at -> at + "," + at * at % 17 + "," + "nse".charAt(at % 3) + "\n")
              .collect(Collectors.joining());

  @TempDir static Path directory;
  private static DatasetCluster cluster;

  @BeforeAll
  static void start() {
    cluster = new DatasetCluster(directory, "a,b");
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static void publish(String owner, String name, String policy) throws IOException {
    cluster.table(name, TABLE);
    cluster.publish(owner, name, "--join id --categories site", policy);
  }

  /** Asks as ana, and returns the id under which that was filed. */
  private static String filed(String line) {
    Matcher id =
        Pattern.compile("cmpc approve ([0-9a-f]{32})").matcher(failed(4, cluster.as("ana", line)));
    assertThat(id.find()).isTrue();
    return id.group(1);
  }

  private static JsonNode among(Invocation run, String key, String value) throws IOException {
    for (JsonNode item : succeeded(run).json()) {
      if (item.get(key).asText().equals(value)) {
        return item;
      }
    }
    throw new AssertionError(value + " is not in " + run.out());
  }

  private static List<String> outcomes(String dataset) throws IOException {
    return succeeded(cluster.as("a", "ledger --json " + dataset))
        .json()
        .findValuesAsText("outcome");
  }

  private static String foreseen(String line) {
    return succeeded(cluster.as("ana", line + " --explain")).out().replaceAll("\\s+", " ");
  }

  /** What the owner a reads of a query, on one line. */
  private static String explained(String line) throws IOException {
    String id = filed(line);
    return among(cluster.as("a", "requests --json"), "id", id)
        .get("explanation")
        .asText()
        .replaceAll("\\s+", " ");
  }

  @Test
  void aQueryRunsOnceEveryOwnerHasApprovedIt() throws IOException {
    publish("a", "first", "");
    publish("b", "second", "min-count = 6");
    String line =
        "stats table @first @second --join id --columns first=site --columns second=x --by site";
    String id = filed(line);
    JsonNode request = among(cluster.as("a", "requests --json"), "id", id);
    assertThat(request.get("analyst").asText()).isEqualTo("ana");
    assertThat(request.get("query").asText())
        .isEqualTo(
            "cmpc stats table @first @second --by site --join id --columns @first=site --columns @second=x --categories @first=site");
    assertThat(succeeded(cluster.as("b", "requests")).out().replaceAll("\\s+", " "))
        .contains(
            "Request " + id + " of ana",
            "a table by \"site\"",
            "The minimum count is 6 rows",
            "needs the approval of a and b",
            "paid once",
            "publishing a data set of that key alone",
            "can be subtracted")
        .doesNotContain("submit", " 0 B");

    assertThat(succeeded(cluster.as("a", "approve " + id)).err())
        .contains("still needs the approval of b");
    assertThat(cluster.as("a", "requests").out()).doesNotContain(id);
    assertThat(succeeded(cluster.as("a", "cluster status")).out())
        .contains(
            "@first: 40 rows of a, z = 1\n", "request " + id + " of ana: awaits the approval of b");
    assertThat(outcomes("first")).containsExactly("pending");
    assertThat(foreseen(line)).contains("needs the approval of b, and has that of a.");
    assertThat(failed(4, cluster.as("ana", line))).contains("approval of b;");
    succeeded(cluster.as("b", "approve " + id));
    assertThat(outcomes("@first")).containsExactly("approved");
    assertThat(cluster.likeOnFiles(line).err()).contains("the minimum count was 6 rows, not 5");
    assertThat(succeeded(cluster.as("a", "ledger first")).out())
        .contains(id + "  ana  answered (approved by a, b)", request.get("query").asText());
    failed(4, cluster.as("bob", line));
    assertThat(failed(4, cluster.as("b", "ledger first"))).contains("is for its owners");
  }

  @Test
  void twoAnalystsGetOneResultOnTwoApprovalsEach() throws IOException {
    publish("a", "acme", "");
    publish("b", "birch", "");
    String line = "stats table @acme @birch --split rows --by site";
    String ofAna = filed(line);
    String ofBob =
        failed(4, cluster.as("bob", line)).replaceFirst("(?s).*cmpc approve (\\w+).*", "$1");
    for (String owner : List.of("a", "b")) {
      succeeded(cluster.as(owner, "approve " + ofAna + " " + ofBob));
    }
    assertThat(succeeded(cluster.as("bob", line)).out())
        .contains("\nn,28,")
        .isEqualTo(succeeded(cluster.as("ana", line)).out());
  }

  @Test
  void theLedgerShowsWhatWasDeniedRefusedOrLeftBehind() throws IOException {
    publish("a", "ruled", "analysts = ['ana']");
    String one = filed("stats covariance @ruled");
    String other = filed("stats correlation @ruled");
    filed("stats table @ruled --by site");
    assertThat(failed(2, cluster.as("a", "deny " + one + " 1234")))
        .contains("there is no request \"1234\"");
    succeeded(cluster.as("a", "deny " + one + " " + other));
    assertThat(failed(4, cluster.as("ana", "stats covariance @ruled")))
        .containsOnlyOnce("a has denied the query " + one);
    assertThat(failed(4, cluster.as("bob", "stats covariance @ruled")))
        .containsOnlyOnce("analysts = [\"ana\"]");
    assertThat(failed(4, cluster.as("ana", "stats covariance @ruled --min-count 2")))
        .endsWith(
            "the query is refused: the policy of ruled has min-count = 5, so a query cannot lower it to 2\n");

    assertThat(succeeded(cluster.as("a", "withdraw ruled")).err()).contains("withdrew");
    assertThat(outcomes("ruled"))
        .containsExactly("denied", "denied", "lapsed", "refused", "refused");
    assertThat(failed(4, cluster.as("ana", "stats covariance @ruled"))).contains("was withdrawn");
    assertThat(cluster.as("ana", "datasets").out()).doesNotContain("@ruled");
    assertThat(succeeded(cluster.as("a", "withdraw ruled")).err())
        .contains("no rows of yours left");
  }

  @Test
  void anOwnerIsWarnedOfEachWayToReadItsRows() throws IOException {
    publish("a", "prey", "");
    cluster.table("probe", "id,one\n1,1\n2,0\n3,0\n4,0\n5,0\n");
    cluster.table("pick", "1" + ",0".repeat(39) + "\n");
    assertThat(explained("compute A A=@prey --columns x"))
        .contains("can recover all of A", "No minimum count holds", "A is the data set @prey");
    assertThat(explained("compute A'*A A=@prey"))
        .contains("holds no level of A to a minimum count")
        .doesNotContain("can recover");
    assertThat(explained("compute P*A A=@prey --columns x --public P=DIR/pick.csv"))
        .contains("chose the public matrix P", "1 of its cells");
    assertThat(explained("stats covariance @prey DIR/probe.csv --join id --columns prey=x"))
        .contains(
            "probe is the analyst's own table",
            "print that person's values",
            "test whether a person is in your data");
    assertThat(explained("stats table @prey DIR/prey.csv --split rows --columns x,site --by site"))
        .contains("Made-up rows lift any group");
    assertThat(
            explained("stats table @prey --columns x,site --by site --na-in site=e --missing drop"))
        .contains("It takes \"e\" in \"site\" of @prey for a gap");
    assertThat(explained("stats table @prey --by site"))
        .doesNotContain("own table", "for a gap", "public matrix");
  }

  @Test
  void anApprovalOfAnOwnTableHoldsForThoseRowsAlone() throws IOException {
    publish("a", "beside", "");
    cluster.table("own", TABLE.replace("id,x", "id,y"));
    String line =
        "stats covariance @beside DIR/own.csv --join id --columns beside=x --columns own=y";
    String id = filed(line);
    cluster.likeOnFiles(line);
    assertThat(foreseen(line)).contains("It is approved by a");
    cluster.table("own", TABLE.replace("id,x", "id,y").replace("\n2,4,", "\n2,5,"));
    assertThat(foreseen(line)).contains("needs the approval of a.");
    assertThat(filed(line)).isNotEqualTo(id);
  }

  @Test
  void noNameInAQueryCanSteerTheOwnersTerminal() throws IOException {
    publish("a", "shown", "");
    cluster.table("sly", TABLE.replace("id,x", "id,y\u202Ez"));
    filed("stats regress @shown DIR/sly.csv --join id --columns sly=2 --target y\u202Ez");
    for (String command : List.of("requests", "ledger shown")) {
      assertThat(succeeded(cluster.as("a", command)).out())
          .contains("--target \"y\\u202Ez\"")
          .doesNotContain("\u202E");
    }
  }

  @Test
  void explainRunsAndFilesNothing() throws IOException {
    publish("a", "quiet", "queries = 7");
    cluster.table("own", TABLE.replace("id,x", "id,y"));
    long before = disk();
    String text =
        succeeded(
                cluster.as(
                    "ana",
                    "stats regress @quiet DIR/own.csv --join id --columns own=y --target y --explain"))
            .out();
    assertThat(text.replaceAll("\\s+", " "))
        .contains(
            "a linear regression of \"y\"",
            "needs the approval of a",
            "1 of the 7 queries",
            "How many keys match");
    assertThat(failed(4, cluster.as("ana", "stats covariance @quiet --min-count 1 --explain")))
        .contains("min-count = 5");
    assertThat(outcomes("quiet")).isEmpty();
    assertThat(disk()).isEqualTo(before);
  }

  private static long disk() throws IOException {
    try (Stream<Path> files = Files.walk(directory.resolve("w1"))) {
      return files.filter(Files::isRegularFile).count();
    }
  }

  @Test
  void waitEndsWithTheTimeOutOrTheApproval() throws IOException, InterruptedException {
    publish("a", "slow", "");
    String line = "stats covariance @slow --columns x --wait";
    String id = filed(line + " --timeout 1");
    Identity owner =
        Identity.read(
            Membership.read(directory.resolve("cluster.toml")),
            "a",
            directory.resolve("keys/a.key"));
    Thread approver =
        new Thread(
            () -> {
              try (Clerk clerk = new Clerk(owner, TimeLimit.DEFAULT, note -> {})) {
                new Requests(clerk).decide(List.of(id), true);
              }
            });
    approver.start();
    assertThat(succeeded(cluster.as("ana", line)).out()).startsWith(",x\n");
    approver.join();
  }

  @Test
  void datasetsListsColumnsPoliciesAndWhoIsAwaited() throws IOException {
    cluster.table("pooled", TABLE.replace(",e\n", ",e\u202Ev\n"));
    cluster.publish(
        "a,b",
        "pooled",
        "--join id --categories site",
        "allow = ['tables']; queries = 9; expires = 2999-01-01");
    JsonNode listed = among(cluster.as("ana", "datasets --json"), "name", "pooled");
    assertThat(listed.get("columns")).hasToString("[\"id\",\"x\",\"site\"]");
    assertThat(listed.get("policy"))
        .hasToString(
            "{\"analysts\":null,\"allow\":[\"tables\"],\"expressions\":[],\"with\":[],\"min-count\":5,\"queries\":9,\"expires\":\"2999-01-01\"}");
    assertThat(listed.get("awaited")).hasToString("[\"b\"]");
    assertThat(succeeded(cluster.as("b", "datasets")).out())
        .contains(
            "@pooled: 40 rows of a, z = 1; awaits the rows of b",
            "no approval for tables; min-count 5; min-sources 2; at most 9 queries; until 2999-01-01")
        .doesNotContain("\u202E");
    assertThat(failed(4, cluster.as("ana", "stats table @pooled --by site")))
        .contains("awaits rows");
  }

  @Test
  void statusNamesTheWorkerThatLacksShares() throws IOException {
    publish("a", "lost", "");
    cluster.stop("w3");
    cluster.start("w3", "empty");
    try {
      assertThat(succeeded(cluster.as("ana", "cluster status")).out())
          .contains("@lost: 40 rows of a, z = 1; shares are missing at w3");
    } finally {
      cluster.stop("w3");
      cluster.start("w3", "w3");
    }
  }
}
