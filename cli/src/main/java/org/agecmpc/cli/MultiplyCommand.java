package org.agecmpc.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code cmpc multiply}. */
@Command(name = "multiply")
final class MultiplyCommand {
  @Mixin PlanFlags plan;
}
