package org.agecmpc.cli;

import picocli.AutoComplete;

/** Prints the completion script for bash and zsh, which the build puts in the release archive. */
final class Completion {
  private Completion() {}

  public static void main(String[] args) {
    System.out.print(AutoComplete.bash("cmpc", Main.parser(Main.COMMANDS)));
  }
}
