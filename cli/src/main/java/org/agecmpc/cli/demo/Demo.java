package org.agecmpc.cli.demo;

import static org.agecmpc.cli.demo.ExampleCluster.ANALYST;
import static org.agecmpc.cli.demo.ExampleTables.OWNERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.IncompleteException;
import org.agecmpc.cli.demo.Sandbox.Running;
import org.agecmpc.internal.exit.ExitCode;
import org.agecmpc.internal.net.config.Texts;

/** From files to a ledger, where each organisation has its own folder, keys and processes. */
public final class Demo {
  private static final String FIT = "stats regress %s --join id --target claims";
  private static final String ALL = "@clinic @gym @insurer";
  private static final String TABLE =
      "stats table @clinic @insurer --join id --columns clinic=smoker --by smoker";
  private static final Pattern REQUEST = Pattern.compile("Request (\\w+) of");

  private final Sandbox sandbox;
  private int steps;

  private Demo(Sandbox sandbox) {
    this.sandbox = sandbox;
  }

  public static void run() {
    try (Sandbox sandbox = new Sandbox()) {
      new Demo(sandbox).play();
    } catch (IOException e) {
      throw new IncompleteException(
          "the demo needs a temporary folder and three ports on 127.0.0.1, but: " + Texts.reason(e),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IncompleteException("the demo was interrupted", e);
    }
    System.out.println("Done. To try your own files on one machine: cmpc stats regress --help");
  }

  private void play() throws IOException, InterruptedException {
    System.out.println(
        "A clinic, a gym and an insurer want to know how age, weight and exercise bear on claims.\nNone may show its rows to the others, nor even whom it knows.");
    prepare();
    publish();
    ask();
    approve();

    step("Each owner can read what was asked of its rows. This is the insurer's ledger.");
    show(as("insurer", "ledger insurer"));

    step("The demo stops the workers and removes its folder.");
  }

  private void prepare() throws IOException, InterruptedException {
    step(
        "Each has a table of made-up people, in a folder of its own under "
            + sandbox.directory
            + ".\nThey know different people, in different orders.");
    sandbox.write(Demo::writeTables);
    Running trial =
        sandbox.start(
            "", "the trial", FIT.formatted("clinic/clinic.csv gym/gym.csv insurer/insurer.csv"));
    sandbox.write(ExampleCluster::write);
    List<Running> workers = new ArrayList<>();
    for (String owner : OWNERS) {
      workers.add(start(owner, owner + "-worker", "worker"));
    }

    step(
        "They try the question on files first. That needs all in one place, so it is for made-up rows only.");
    show(trial);
    show("\nThe tables were made by the rule " + ExampleTables.RULE + ".");

    step(
        "Each makes its keys. The cluster file lists everyone's certificate, and each runs one worker.");
    for (Running worker : workers) {
      worker.awaitOutput("listening on");
      show(worker.line() + "\n" + worker.output());
    }
  }

  private void publish() throws IOException, InterruptedException {
    step(
        "Each describes its table, and writes a policy below. All parties can read these files.\nThe clinic and the gym allow tables and fits; the insurer allows only fits.");
    List<Running> describes = new ArrayList<>();
    for (String owner : OWNERS) {
      describes.add(
          sandbox.start(
              owner, owner, "describe %s.csv --dataset %<s --join id > %<s.toml".formatted(owner)));
    }
    for (Running describe : describes) {
      show(describe);
    }
    sandbox.write(Demo::writePolicies);
    show("insurer$ cat insurer.toml");
    show(Files.readString(sandbox.directory.resolve("insurer/insurer.toml")));

    step(
        "Each publishes once: it splits its cells and ids into shares, and sends each worker one, over TLS.\nOne share alone is random; two give the value. The owners then go offline.");
    List<Running> publishes = new ArrayList<>();
    for (String owner : OWNERS) {
      publishes.add(as(owner, "publish %s.toml %<s.csv".formatted(owner)));
    }
    for (Running publish : publishes) {
      show(publish);
    }
  }

  private void ask() throws IOException, InterruptedException {
    step(
        "An analyst asks the same, with @NAME for each file. The workers check the policies, match the ids\nand sum up the common rows, all on shares. Only the sums are opened, and only to the analyst.");
    show(as(ANALYST, FIT.formatted(ALL)));

    step("Another model calls no owner back, and the workers have kept the join.");
    show(as(ANALYST, FIT.formatted(ALL) + " --columns clinic=age,smoker"));
  }

  private void approve() throws IOException, InterruptedException {
    step(
        "The insurer's policy does not allow tables, so the workers file this query as a request.");
    Running filed = as(ANALYST, TABLE);
    show(filed.line());
    show(filed.finish(ExitCode.REFUSED));

    step(
        "The insurer reads what the request would disclose, and approves. It needs no data for that.");
    Running requests = as("insurer", "requests");
    show(requests);
    Matcher request = REQUEST.matcher(requests.output());
    if (!request.find()) {
      throw new IncompleteException("the demo stops, since the insurer sees no request");
    }
    show(as("insurer", "approve " + request.group(1)));

    step("Now the same command runs.");
    show(as(ANALYST, TABLE));
  }

  private static void writeTables(Path directory) throws IOException {
    List<List<String>> tables = ExampleTables.lines();
    for (int n = 0; n < OWNERS.size(); n++) {
      String owner = OWNERS.get(n);
      List<String> lines = tables.get(n);
      Files.write(Files.createDirectory(directory.resolve(owner)).resolve(owner + ".csv"), lines);
      show(
          "%-12s %s rows:  %s  ..."
              .formatted(owner + ".csv", lines.size() - 1, String.join("  ", lines.subList(0, 4))));
    }
  }

  private static void writePolicies(Path directory) throws IOException {
    for (String owner : OWNERS) {
      Files.writeString(
          directory.resolve(owner).resolve(owner + ".toml"),
          ExampleTables.policy(owner),
          StandardOpenOption.APPEND);
    }
  }

  private Running as(String party, String command) throws IOException {
    return start(party, party, command);
  }

  private Running start(String folder, String name, String command) throws IOException {
    return sandbox.start(folder, name, command + " --cluster cluster.toml --name " + name);
  }

  private void step(String text) {
    steps++;
    System.out.println("\n" + steps + ". " + text.replace("\n", "\n   ") + "\n");
  }

  /** Shows a command at once, and what it prints when it has ended. */
  private static void show(Running command) throws IOException, InterruptedException {
    show(command.line());
    show(command.finish());
  }

  private static void show(String text) {
    text.lines().forEach(line -> System.out.println(("     " + line).stripTrailing()));
  }
}
