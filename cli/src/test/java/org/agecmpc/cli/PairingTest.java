package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows and columns that may be paired wrongly are refused, or get a warning. */
class PairingTest {
  @TempDir Path directory;

  /** Runs a line in which @a and @b stand for two files, whose rows are parted by slashes. */
  private Invocation run(String line, String a, String b, Object... more) throws IOException {
    Path first = Files.writeString(directory.resolve("a.csv"), a.replace('/', '\n') + "\n");
    Path second = Files.writeString(directory.resolve("b.csv"), b.replace('/', '\n') + "\n");
    return cmpc(line.replace("@a", first.toString()).replace("@b", second.toString()), more);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          stats covariance @a @b --key p | p,x/1,1/1,2/2,6 | p,y/1,5/1,3/2,1 | 0 | row 3 repeats the key of row 2
          stats covariance @a @b --key p,day | p,day,x/1,1,1/1,2,2 | p,day,y/1,2,5/1,1,3 | 4 | keys
          stats covariance @a @b --key p,day | p,day,x/1,12,1/2,2,2 | p,day,y/11,2,5/2,2,3 | 4 | keys
          stats covariance @a @b --key p | p,x/5,1/4.2E+14,2 | p,y/5,5/4.2E+14,3 | 2 | row 3, column "p": a spreadsheet
          stats covariance @a @b --key p | p,x/5E1,1/50E0,2 | p,y/50E0,5/5E1,3 | 4 | keys
          stats covariance @a @b --key p | p,x/1e+05,1/07,2 | p,y/100000,5/7.0,3 | 0 | keys agree
          stats covariance @a @b | nr,x/1,1/2,2 | nr,y/2,5/1,3 | 0 | --key nr
          stats covariance @a @b --columns 2 | id,x/u,1/v,2 | ID,y/v,5/u,3 | 0 | --key ID
          stats covariance @a @b | userId,x/1,1/2,2 | who,y/2,5/1,3 | 0 | "userId" is taken as a variable
          multiply @a @b | id,x/1,1/2,2 | id,y/2,5/1,3 | 0 | --key id
          compute A+B A=@a B=@b | x,y/1,2 | y,x/3,4 | 2 | --columns
          stats covariance @a @b --key 1 | c,x/NA,1/FR,2 | d,y/NA,5/FR,3 | 2 | --na
          stats covariance @a @b --key @a=c --key @b=d --na ? | c,x/NA,1/FR,2 | y,d/5,NA/3,FR | 0 | keys agree
          stats covariance @a @b --key @a=c | c,x/u,1/v,2 | c,y/u,5/v,3 | 2 | b.csv=COLUMN
          stats covariance @a @b --missing zero | x/1/NA/3 | y/5/3/1 | 0 | warning: --missing zero
          stats covariance @a @b --key c --join c | c,x/u,1/v,2 | c,y/u,5/v,3 | 2 | pass one of them
          stats covariance @a @b --keys exact | x/1/2 | y/5/3 | 2 | belong to --join
          stats covariance @a @b --join c --repeats @a --repeats @b | c,x/u,1 | c,y/u,5 | 2 | exactly one
          """)
  void eachDoubtIsNamed(String line, String a, String b, int exit, String said) throws IOException {
    Invocation run = run(line, a, b);
    assertThat(run.exit()).as(run.err()).isEqualTo(exit);
    assertThat(run.err()).contains(said);
  }

  @Test
  void soundInputGetsNoWarning() throws IOException {
    Invocation keyed =
        run(
            "stats covariance @a @b --key id,day",
            "id,day,paid/NA,1,1/NA,2,2/FR,1,6",
            "day,id,\"size, net\",z/1,NA,5,0/2,NA,3,0/1,FR,1,0",
            "--na",
            "",
            "--columns",
            "b=size, net");
    assertThat(keyed.err()).contains("keys agree").doesNotContain("warning");
    assertThat(keyed.out()).contains("paid,7,-5");
    Invocation settled = run("compute A+B A=@a B=@b --columns x,y", "x,y/1,2", "y,x/30,40");
    assertThat(settled.out()).contains("41,32");
    assertThat(settled.err()).doesNotContain("warning");
  }

  @Test
  void statisticsNeverAdviseZerosForMissingCells() throws IOException {
    assertThat(run("stats covariance @a @b", "x/1/NA/3", "y/5/3/1").err())
        .contains("--missing drop")
        .doesNotContain("zero");
  }
}
