package org.agecmpc.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.agecmpc.cli.local.ComputeCommand;
import org.agecmpc.cli.party.CollectCommand;
import org.agecmpc.cli.party.PublishCommand;
import org.agecmpc.cli.party.SubmitCommand;
import org.agecmpc.cli.sql.QueryCommand;
import picocli.CommandLine;

/** A source or a master that stays up between jobs, as the peers' parties do. */
public final class ResidentClient {
  private ResidentClient() {}

  /** Runs each line's command, whose words tabs divide, and prints its exit code. */
  public static void main(String[] args) throws IOException {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split("\t", -1);
      Runnable command =
          switch (words[0]) {
            case "submit" -> new SubmitCommand();
            case "publish" -> new PublishCommand();
            case "compute" -> new ComputeCommand();
            case "query" -> new QueryCommand();
            default -> new CollectCommand();
          };
      System.out.println(
          new CommandLine(command).execute(Arrays.copyOfRange(words, 1, words.length)));
    }
  }
}
