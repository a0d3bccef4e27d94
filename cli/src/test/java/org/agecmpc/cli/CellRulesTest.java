package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Keys, levels and missing cells, and the advice about them. In a file, ~ parts the rows, and x has
 * another power of two in each, so that a sum says which rows were used.
 */
class CellRulesTest {
  private static final String TABLE = "stats table -z 1 --min-count 1 ";
  private static final Pattern ADVICE =
      Pattern.compile(
          "(--(?:na|na-in|keys|levels-as|date-order|missing)) ('[^']*'|\"\"|[^ ;]*[^ ;,])");

  @TempDir Path directory;

  private Invocation run(String line, List<String> more, String... files) throws IOException {
    List<Object> words = new ArrayList<>(more);
    for (int at = 0; at < files.length; at++) {
      String text = files[at].replace('~', '\n') + "\n";
      words.add(Files.writeString(directory.resolve("abc".charAt(at) + ".csv"), text));
    }
    return cmpc(line.strip(), words.toArray());
  }

  /** The flags of a message from one phrase to the next semicolon, as a shell would pass them. */
  private static List<String> advice(Invocation run, String from) {
    assertThat(run.err()).contains(from);
    String text = run.err().substring(run.err().indexOf(from)).split("[;\n]", -1)[0];
    List<String> words = new ArrayList<>();
    for (Matcher flag = ADVICE.matcher(text); flag.find(); ) {
      words.add(flag.group(1) + "=" + flag.group(2).replaceAll("^'|'$|^\"\"$", ""));
    }
    assertThat(words).as(text).isNotEmpty();
    return words;
  }

  /** The sum of x in each group, as "a:3 b:4", or only the sum. */
  private static String sums(Invocation run) {
    assertThat(run.exit()).as(run.err()).isZero();
    List<String> header = List.of(run.out().lines().findFirst().orElseThrow().split(",", -1));
    return run.out()
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                (header.indexOf("count") > 0 ? cells[0] + ":" : "")
                    + cells[header.indexOf("x sum")])
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --join k | k,x~2024-03-01,1~2024-03-01T06:00,2~2024-03-01T12:00:00.250Z,4~2024-03-02T01:00+01:00,8~2024-03-03,16 | k,y~2024-03-01 00:00:00,0~2024-03-01 06:00:00.000,0~20240301T120000.25,0~2024/3/2,0~2024-03-03 00:00:01,0 | 15
          --join k | k,x~3 Apr 2024,1~"September 4, 2024 9:30",2~05JAN2024,4 | k,y~2024-04-03,0~2024-09-04T09:30,0~5-Jan-2024,0~2024-05-06,0 | 7
          --join k | k,x~9:30,1~14:00:00.0,2~15:00,4 | k,y~09:30:00,0~2:00 PM,0~3:00 AM,0 | 3
          --join k | k,x~03/04/2024,1~04/05/2024,2~25/04/2024,4 | k,y~04/03/2024,0~04/05/2024,0~04/25/2024,0 | 5
          --join k | k,x~03.04.2024,1~04.03.2024,2 | k,y~2024-04-03,0 | 1
          --join k --date-order mdy | k,x~03/04/2024,1~04/03/2024,2 | k,y~2024-04-03,0 | 2
          --join k --date-order mdy | k,x~03/04/2024,1~04/03/2024,2~13/01/2024,4 | k,y~2024-04-03,0 | 1
          --key k | k,x~3/4/2024,1~13/4/2024,2 | k,y~2024-04-03,0~2024-04-13T00:00,0 | 3
          --join k,b | k,b,x~u,True,1~u,False,2 | k,b,y~u,1,0 | 1
          --join k --keys exact | k,x~2024-03-01,1~2024-03-02,2 | k,y~2024-03-01T00:00,0~2024-03-02,0 | 2
          --join k,d --keys numbers | k;d;x~Ab;2,50;1~ab;1.000,0;2~c;3;4 | k,d,y~AB,2.5,0~ab,1e+03,0~c,3.1,0 | 3
          --join k,d --missing drop | k,d,x~u,1,1~u,,2~,1,4~u,,8~v,2,16 | k,d,y~u,1,0~u,,0~,1,0~v,2,0 | 17
          --join k --missing drop --na-in k=0 | k,x~0,1~0,2~1,4 | k,y~0,0~1,0 | 4
          --join k | k,x~0998,1~0999,2~1000,4 | k,y~998,0~1000,0 | 5
          --join k | k,x~McAdam,1~Ann.B2@x.org,2~12e34,4 | k,y~mcadam,0~12e34,0 | 5
          --join k --missing drop --na-in H=9,-1 | k,h,s,x~a,9,1,1~b,1,9,2~c,9.0,1,4~d,-1,1,8~e,NA,1,16 | k,y~a,9~b,9~c,9~d,9~e,9 | 2
          --join k --missing drop --by g | k,g,x~a,.a,1~b,u,.z~c,u,4~d,.B,8~e,.,16 | k,y~a,0~b,0~c,0~d,0~e,0 | u:4
          --split rows --by g | g,x~True,1~FALSE,2~TRUE,4 | g,x~1,8~0,16 | FALSE:18 True:13
          --split rows --by g | g,x~2024-03-01,1~2024-03-02T00:00,2 | g,x~13/03/2024,4~01/03/2024,8 | 2024-03-01:9 2024-03-02:2 2024-03-13:4
          --split rows --by g | g,x~13/03/2024,1~01/03/2024,2 | g,x~01/03/2024,4 | 01/03/2024:6 13/03/2024:1
          --split rows --by g | g,x~13/03/2024,1~01/03/2024,2 | g,x~03/13/2024,4~01/03/2024,8 | 2024-01-03:8 2024-03-01:2 2024-03-13:5
          --split rows --by g | g,x~3,1~0.50,2 | g,x~3.0,4~0.50,8 | 0.50:10 3:5
          --split rows --by g --levels-as g=numbers | g;x~0,50;1 | g,x~0.5,2 | 0.5:3
          --split rows --by g --levels-as g=text --na-in g=042 --missing drop | g,x~042,1~42,2 | g,x~42.0,4 | 42:2 42.0:4
          """)
  void whatCanMeanOnlyOneThingNeedsNoWarning(String flags, String a, String b, String sums)
      throws IOException {
    Invocation run = run(TABLE + flags, List.of(), a, b);
    assertThat(sums(run)).isEqualTo(sums);
    assertThat(run.err()).doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --join k | k,x~0.50,1~0.75,2 | k,y~0.5,0~0.75,0 | to match them by value | 2 | 3
          --join k | k,x~3e3,1~3001,2 | k,y~3000,0~3001,0 | to match them by value | 2 | 3
          --join k | k;x~0,5;1~1;2 | k,y~0.5,0~1,0 | to match them by value | 2 | 3
          --join k | k,x~1xAb,1~1xAc,2 | k,y~1xAB,0~1xAc,0 | if that tells them apart | 3 | 2
          --join k | k,x~042,1~0043,2 | k,y~42,0~0043,0 | if that tells them apart | 3 | 2
          --join k | k,x~03/04/2024,1~04/03/2024,2 | k,y~03/04/2024,0 | to settle it | 1 | 1
          --join k --missing drop | k,x~NA,1~FR,2~DE,? | k,y~NA,0~FR,0~DE,0 | if it is a real key | 2 | 3
          --join k --by g --missing drop | k,g,x~a,None,1~b,low,2~c,NA,4~d,low,None | k,y~a,0~b,0~c,0~d,0 | if it is a real level | low:2 | None:1 low:2
          --split rows --by g --missing drop | g,x~NA,1~EU,2 | g,x~EU,4 | if it is a real level | EU:6 | EU:6 NA:1
          --split rows --by g --missing drop --na other | g,x~NA,1~low,2~other,4 | g,x~low,8 | if it is one | NA:1 low:10 | low:10
          --split rows --by g | g,x~250,1~250.0,2 | g,x~250.00,4 | "250", "250.0"; if they are different codes | 250:7 | 250:1 250.0:2 250.00:4
          --split rows --by g | g,x~0.5,1 | g,x~0.50,2 | "0.5", "0.50"; merge them | 0.5:1 0.50:2 | 0.5:3
          --split rows --by g | g,x~03/04/2024,1 | g,x~2024-04-03,2 | spell them alike, or | 03/04/2024:1 2024-04-03:2 | 2024-04-03:3
          """)
  void followingAWarningGivesTheRightRows(
      String flags, String a, String b, String said, String before, String after)
      throws IOException {
    Invocation first = run(TABLE + flags, List.of(), a, b);
    assertThat(first.err()).contains("warning", said);
    assertThat(sums(first)).isEqualTo(before);
    List<String> advice = advice(first, said.substring(said.indexOf(';') + 1));
    // Of two ways, the first is taken.
    boolean alternatives = !advice.get(0).startsWith("--na=");
    Invocation second = run(TABLE + flags, alternatives ? advice.subList(0, 1) : advice, a, b);
    assertThat(sums(second)).isEqualTo(after);
    assertThat(second.err()).doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --join k --missing drop --na 9 | k,x~a,9~b,1 | k,y~a,1~b,1~c,9 | 0 | 9 was read as no value in the columns "x", "y"
          --split rows --by g | g,x~north,1 | g,x~North,2 | 0 | "North", "north"
          --split rows --by g | g,x~yes,1~no,2 | g,x~1,2~0,4 | 0 | the same answer
          --join k --missing drop | k,x~a,1~,2 | k,y~a,1 | 0 | (1 without a key)
          --join k | k,x~a,1~,2 | k,y~a,1 | 2 | --missing drop
          --key k --missing drop | k,x~a,1~,2 | k,y~a,1~,2 | 2 | the key is missing
          --join k | k,x~03/04/2024,1 | k,y~2024-04-03,0 | 2 | --date-order dmy or --date-order mdy
          --join k | k,x~03/04/2024,1~13/01/2024,1~01/14/2024,1 | k,y~2024-04-03,0 | 2 | spell them alike
          --join k | k,x~3/4/2024,1~13/4/2024,1~03/04/2024,1 | k,y~2024-04-03,0 | 2 | row 4 repeats the key of row 2
          --join k | k,x~6 Apr 2024,1~6 Mai 2024,2 | k,y~2024-04-06,0~2024-05-06,0 | 0 | and the others as text
          --join k --na-in z=9 | k,x~a,1 | k,y~a,1 | 2 | no column "z"
          --join k --na-in 9 | k,x~a,1 | k,y~a,1 | 2 | health=8,9
          --join k --na-in x=9 | k,x~a,9 | k,y~a,1 | 2 | the value is missing
          --join k --levels-as x=codes | k,x~a,1 | k,y~a,1 | 2 | text or numbers
          """)
  void eachDoubtIsNamed(String flags, String a, String b, int exit, String said)
      throws IOException {
    Invocation run = run(TABLE + flags, List.of(), a, b);
    assertThat(run.exit()).as(run.err()).isEqualTo(exit);
    assertThat(run.err()).contains(said);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"9", "isles", "\"Isles, outer\"", "<=5"})
  void theAdviceForARareLevelDropsItsRowsAndNoOthers(String rare) throws IOException {
    // Without the rare level and NA, y is 2x, and 10 more in the south.
    String file =
        "g,x,y~north,9,18~north,1,2~north,4,8~south,9,28~south,2,14~south,3,16~NA,1,77~NA,2,5~NA,7,3~"
            + rare
            + ",1,99";
    String line = "stats regress -z 1 --min-count 3 --target y --categories g --missing drop";
    Invocation refused = run(line, List.of(), file);
    assertThat(refused.exit()).as(refused.err()).isEqualTo(4);
    Invocation fit = run(line, advice(refused, "leave out its rows"), file);
    assertThat(fit.out()).contains("g=south,10,", "x,2,");
    assertThat(fit.err()).contains("row count (6)").doesNotContain("warning");
  }

  @Test
  void theLastOfManyRowsMayShowTheOrderOfDates() throws IOException {
    StringBuilder days = new StringBuilder("id,day,x");
    for (int id = 0; id < 33_000; id++) {
      days.append('~').append(id).append(",03/04/2024,").append(id);
    }
    String other = "id,day,y~7,2024-03-04,0~32900,2024-03-04,0~8,2024-04-03,0";
    Invocation run = run(TABLE + "--join id,day", List.of(), days + "~0,12/31/2024,0", other);
    assertThat(sums(run)).isEqualTo("32907");
  }

  @Test
  void describeGivesTheSettingsOfVersionThree() throws IOException {
    String line =
        "describe --join k --keys numbers --categories g --levels-as G=numbers --na-in 3=9 --missing drop --date-order dmy";
    assertThat(run(line, List.of(), "k,g,x~1,0.50,1~2,0.5,2~3,7,9").out())
        .contains(
            "keys = \"numbers\"",
            "levels.g = [\"0.5\"]",
            "levels-as.g = \"numbers\"",
            "na-in.x = [\"9\"]",
            "date-order = \"dmy\"");
  }
}
