package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Scripts that users wrote keep working: a command or flag may be added, but never removed. */
class ReleasedFlagsTest {
  @Test
  void everyReleasedFlagExistsAndEveryFlagIsListed() throws IOException {
    Set<String> flags = new TreeSet<>();
    collect(Main.parser(Main.COMMANDS), flags);
    List<String> released = Files.readAllLines(Path.of("api/flags.txt"));
    assertThat(flags).as("a released flag is gone").containsAll(released);
    assertThat(released).as("add the new flag to cli/api/flags.txt").containsAll(flags);
  }

  private static void collect(CommandLine command, Set<String> flags) {
    for (String flag : command.getCommandSpec().optionsMap().keySet()) {
      flags.add(command.getCommandSpec().qualifiedName() + " " + flag);
    }
    command.getSubcommands().values().forEach(subcommand -> collect(subcommand, flags));
  }
}
