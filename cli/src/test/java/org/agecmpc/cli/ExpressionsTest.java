package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expressions with steps and with gaps on data sets, against the same commands on the files. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExpressionsTest {
  private DatasetCluster cluster;
  private Path directory;

  private static String table(String header, int seed, int firstId, int rows, boolean gaps) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(header + "\n");
    for (int row = 0; row < rows; row++) {
      text.append("p")
          .append(firstId + row)
          .append(',')
          .append(gaps && random.nextInt(4) == 0 ? "" : (random.nextInt(200) - 100) / 10.0)
          .append(',')
          .append(random.nextInt(90) - 40)
          .append('\n');
    }
    return text.toString();
  }

  @BeforeAll
  void publish(@TempDir Path temporary) throws IOException {
    directory = temporary;
    cluster = new DatasetCluster(directory, "own", 4);
    cluster.table("a", table("id,x,y", 1, 0, 40, true));
    cluster.table("b", table("id,u,v", 2, 10, 40, true));
    cluster.table("c", table("id,p,q", 3, 0, 40, false));
    for (String name : List.of("a", "b", "c")) {
      cluster.publish("own", name, "--join id", "expressions = [\"A'*B\"]; with = ['a', 'b']");
    }
  }

  @AfterAll
  void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "multiply @a @b --join id --missing drop",
        "multiply @a @b --columns-a x,y --columns-b u,v --missing drop",
        "compute [A+1;B]'*[relu(B-2);A>0] A=@a B=@b --join id --missing drop",
        "compute round(A,0)'*(argmax(C)==2) A=@a C=@c --join id --missing zero"
      })
  void theResultIsThatOfTheFiles(String line) {
    cluster.likeOnFiles(line);
  }

  @Test
  void aStepOfGradientDescentIsOneQueryAndExplainGivesItsCost() throws IOException {
    cluster.table("w", "0.25\n-0.125\n");
    String line =
        "compute W-0.01*X'*(relu(X*W)-Y) W=DIR/w.csv X=@c Y=@b --columns X=p,q --columns Y=v";
    cluster.likeOnFiles(line);
    assertThat(DatasetCluster.succeeded(cluster.as("ana", line + " --explain")).out())
        .contains("The exact result, of 2 rows and 1 column", "the workers send each other up to");
  }

  @Test
  void aResultWithALineForEachCompleteRowIsRefusedAndAListedExpressionDropsNoRowUnasked() {
    assertThat(
            DatasetCluster.failed(
                2, cluster.as("ana", "compute A+B A=@a B=@b --join id --missing drop")))
        .contains("nobody may learn which rows have gaps", "--missing zero");
    assertThat(
            DatasetCluster.failed(4, cluster.as("bob", "multiply @a @b --join id --missing drop")))
        .contains("awaits the approval");
    DatasetCluster.succeeded(cluster.as("bob", "multiply @a @b --join id --missing zero"));
  }

  @Test
  void replacingOnePartOfAModelWarnsUnlessItWasWithdrawn() throws IOException {
    cluster.table("part", "1,2\n3,4\n");
    cluster.publish("own", "part", "", "expressions = ['X*part*rest']; with = ['part', 'rest']");
    String again = "publish DIR/part.toml DIR/part.csv";
    String mixed = "mix the old and the new";
    assertThat(DatasetCluster.succeeded(cluster.as("own", again)).err())
        .contains("go on with rest", mixed);
    DatasetCluster.succeeded(cluster.as("own", "withdraw part"));
    assertThat(DatasetCluster.succeeded(cluster.as("own", again)).err()).doesNotContain(mixed);
  }

  @Test
  void aCodedModelWarnsItsOwnerAndRefusesABatchThatDoesNotFitWithAdviceThatHolds()
      throws IOException {
    Path weights = cluster.table("m", "0.5,-1\n0.25,2\n-3,0.125\n");
    String schema =
        DatasetCluster.succeeded(Invocation.cmpc("describe --dataset m --source own", weights))
            .out();
    Path file =
        Files.writeString(
            directory.resolve("m.toml"),
            "s = 2\nroom = 20\n" + schema + "[policy]\nexpressions = ['X*M']\nqueries = 2\n");
    assertThat(DatasetCluster.succeeded(cluster.as("own", "publish", file, weights)).err())
        .contains("enough answers give a model away", "(s=2, t=1) on 4 workers");

    String line = "compute X*M X=DIR/x.csv M=@m";
    cluster.table("x", "1,2\n3,4\n");
    assertThat(DatasetCluster.failed(2, cluster.as("ana", line)))
        .contains("give it the 3 that M takes");
    cluster.table("x", "0.123456789,0,0\n0,0,2\n");
    assertThat(DatasetCluster.failed(2, cluster.as("ana", line))).contains("--decimals 4");
    assertThat(DatasetCluster.succeeded(cluster.as("ana", line + " --decimals 4")).out())
        .isEqualTo("0.06175,-0.1235\n-6,0.25\n");
    cluster.table("x", "1,2,3\n");
    assertThat(DatasetCluster.failed(4, cluster.as("ana", line))).contains("queries = 2");
  }

  @Test
  void theSchemaOfARowShowsNothingOfItsSingleCells() throws IOException {
    List<String> schemas = new ArrayList<>();
    for (String row : List.of("0,1,-7.5,3", "9.1,0,0,1")) {
      schemas.add(
          DatasetCluster.succeeded(
                  Invocation.cmpc(
                      "describe --dataset r --source own",
                      cluster.table("r", String.join(",", Collections.nCopies(5, row)) + "\n")))
              .out());
    }
    assertThat(schemas.get(0)).isEqualTo(schemas.get(1)).contains("\"column1..column20\"");
  }

  @Test
  void aJobFileTakesStepsFromVersionThreeOn() throws IOException {
    String job =
        "name = 'steps'\ncompute = \"argmax(A + B)\"\n[inputs.A]\nsource = 'own'\nrows = 2\ncolumns = 2\nbound = 9\n[inputs.B]\nsource = 'own'\nrows = 1\ncolumns = 2\nbound = 9\n";
    Path file = Files.writeString(directory.resolve("job.toml"), "version = 2\n" + job);
    Path a = cluster.table("ja", "1,2\n5,3\n");
    assertThat(DatasetCluster.failed(2, cluster.as("own", "submit --input A", file, a)))
        .contains("put version = 3");
    Files.writeString(file, "version = 3\n" + job);
    assertThat(
            DatasetCluster.succeeded(
                    Invocation.cmpc(
                        "explain", file, "--cluster", directory.resolve("cluster.toml")))
                .out())
        .contains("The exact result, of 2 rows and 1 column", "No minimum count applies");
    DatasetCluster.succeeded(cluster.as("own", "submit --input A", file, a));
    DatasetCluster.succeeded(
        cluster.as("own", "submit --input B", file, cluster.table("jb", "0,2\n")));
    assertThat(DatasetCluster.succeeded(cluster.as("ana", "collect", file)).out())
        .isEqualTo("2\n1\n");
  }
}
