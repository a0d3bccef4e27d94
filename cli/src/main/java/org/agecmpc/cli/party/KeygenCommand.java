package org.agecmpc.cli.party;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Keys;
import org.agecmpc.internal.net.config.Texts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cmpc keygen}. */
@Command(
    name = "keygen",
    sortOptions = false,
    description =
        "Make a party's private key, DIR/NAME.key, and its public certificate, DIR/NAME.crt.")
public final class KeygenCommand implements Runnable {
  @Option(names = "--name", required = true, paramLabel = "NAME", description = "The party's name.")
  String name;

  @Option(
      names = "--dir",
      required = true,
      paramLabel = "DIR",
      description = "Where to write them.")
  Path directory;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "How long it is valid (default: ${DEFAULT-VALUE}).")
  int days = Keys.DAYS;

  @Override
  public void run() {
    if (days < 1 || days > 36_500) {
      throw new BadInputException("--days must be from 1 to 36500");
    }
    Keys.generate(directory, name, Instant.now().plus(Duration.ofDays(days)));
    Path certificate = directory.resolve(name + ".crt");
    System.err.println("Keep " + directory.resolve(name + ".key") + " to yourself.");
    System.err.println(
        "Send "
            + certificate
            + " to every party, for the cluster file, and have them compare its digest:");
    System.out.println("SHA-256 " + Texts.fileDigest(certificate));
  }
}
