package org.agecmpc.cli;

import java.io.PrintStream;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.dataset.DatasetsCommand;
import org.agecmpc.cli.dataset.DecideCommand;
import org.agecmpc.cli.dataset.LedgerCommand;
import org.agecmpc.cli.dataset.RequestsCommand;
import org.agecmpc.cli.dataset.WithdrawCommand;
import org.agecmpc.cli.demo.DemoCommand;
import org.agecmpc.cli.explain.ExplainCommand;
import org.agecmpc.cli.local.ComputeCommand;
import org.agecmpc.cli.local.MultiplyCommand;
import org.agecmpc.cli.local.StatsCommand;
import org.agecmpc.cli.party.ClusterCommand;
import org.agecmpc.cli.party.CollectCommand;
import org.agecmpc.cli.party.DescribeCommand;
import org.agecmpc.cli.party.DiscardCommand;
import org.agecmpc.cli.party.KeygenCommand;
import org.agecmpc.cli.party.PublishCommand;
import org.agecmpc.cli.party.SubmitCommand;
import org.agecmpc.cli.party.WorkerCommand;
import org.agecmpc.cli.planning.AuditCommand;
import org.agecmpc.cli.planning.PlanCommand;
import org.agecmpc.cli.python.KeywordWording;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.cli.python.Reply;
import org.agecmpc.cli.sql.FitCommand;
import org.agecmpc.cli.sql.QueryCommand;
import org.agecmpc.cli.sql.SummaryCommand;
import org.agecmpc.cli.sql.SurvivalCommand;
import org.agecmpc.cli.text.FlagWording;
import org.agecmpc.cli.text.Messages;
import org.agecmpc.internal.exit.ExitCode;
import org.agecmpc.internal.field.WarmUp;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.net.config.DatasetWording;
import org.agecmpc.internal.net.config.JobWording;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point: picks the command and turns failures into exit codes. */
@Command(
    name = "cmpc",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    description = "Private, exact matrix computation on coded secret shares.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:done",
      "2:wrong usage or input",
      "3:the job could not finish",
      "4:refused for safety",
      "1:a bug in cmpc"
    })
public final class Main {
  static final List<String> COMMANDS =
      List.of(
          "demo",
          "multiply",
          "compute",
          "stats",
          "query",
          "fit",
          "summary",
          "survival",
          "plan",
          "audit",
          "describe",
          "publish",
          "datasets",
          "requests",
          "approve",
          "deny",
          "ledger",
          "withdraw",
          "keygen",
          "cluster",
          "worker",
          "explain",
          "submit",
          "collect",
          "discard");

  private Main() {}

  private static Object command(String name) {
    return switch (name) {
      case "multiply" -> new MultiplyCommand();
      case "plan" -> new PlanCommand();
      case "audit" -> new AuditCommand();
      case "compute" -> new ComputeCommand();
      case "stats" -> new StatsCommand();
      case "query" -> new QueryCommand();
      case "fit" -> new FitCommand();
      case "summary" -> new SummaryCommand();
      case "survival" -> new SurvivalCommand();
      case "describe" -> new DescribeCommand();
      case "publish" -> new PublishCommand();
      case "datasets" -> new DatasetsCommand();
      case "requests" -> new RequestsCommand();
      case "approve" -> new DecideCommand.Approve();
      case "deny" -> new DecideCommand.Deny();
      case "ledger" -> new LedgerCommand();
      case "withdraw" -> new WithdrawCommand();
      case "keygen" -> new KeygenCommand();
      case "cluster" -> new ClusterCommand();
      case "worker" -> new WorkerCommand();
      case "demo" -> new DemoCommand();
      case "explain" -> new ExplainCommand();
      case "submit" -> new SubmitCommand();
      case "collect" -> new CollectCommand();
      case "discard" -> new DiscardCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  public static void main(String[] args) {
    // Looking for Groovy would open every jar.
    System.setProperty("picocli.disable.closures", "true");
    preload(args.length > 0 ? args[0] : "");
    System.exit(run(args));
  }

  /** Starts to load, on another core, the cipher that the command will wait for. */
  static void preload(String command) {
    if (List.of("multiply", "compute", "stats", "query", "fit", "summary", "survival")
        .contains(command)) {
      WarmUp.loadCipher();
    }
  }

  /** Runs one command on the standard streams and returns its exit code. */
  static int run(String... args) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    boolean python = PythonPipes.areConnected();
    String name = args.length > 0 ? args[0] : "";
    try (Messages messages = new Messages(wording(name), python ? Reply::message : err::println)) {
      System.setOut(python ? Reply.begin() : out);
      System.setErr(messages);
      return execute(name, args);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  private static int execute(String name, String[] args) {
    try {
      // Reading a command's annotations costs start-up time, so load only the one that runs.
      return parser(COMMANDS.contains(name) ? List.of(name) : COMMANDS).execute(args);
    } catch (OutOfMemoryError e) {
      // Jobs are checked against the heap before they start; this is for what that cannot foresee.
      return fail(
          name,
          new BadInputException(
              "the heap of "
                  + (Runtime.getRuntime().maxMemory() >> 20)
                  + " MB is too small; raise it with JAVA_OPTS=-Xmx<size>"));
    }
  }

  /** Returns how this command's user writes a setting. */
  private static Wording wording(String command) {
    Wording own = PythonPipes.areConnected() ? new KeywordWording() : new FlagWording();
    return switch (command) {
      case "submit" -> new JobWording(own);
      case "publish" -> new DatasetWording();
      case "explain", "collect", "discard", "worker" -> JobWording.ALONE;
      default -> own;
    };
  }

  private static int fail(String command, Exception failure) {
    if (!PythonPipes.areConnected()) {
      return ExitCode.report(failure, System.err);
    }
    Reply.error(failure, wording(command));
    return ExitCode.of(failure);
  }

  /** Returns a parser that knows the given commands. */
  static CommandLine parser(List<String> commands) {
    CommandLine line = new CommandLine(new Main());
    for (String name : commands) {
      line.addSubcommand(name, command(name));
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((failure, unused) -> explainUsage(failure))
        .setExecutionExceptionHandler(
            (failure, failed, parsed) -> fail(parsed.originalArgs().get(0), failure));
  }

  private static int explainUsage(CommandLine.ParameterException failure) {
    if (PythonPipes.areConnected()) {
      return fail("", new BadInputException(String.valueOf(failure.getMessage())));
    }
    System.err.println("cmpc: " + failure.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(failure, System.err);
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    System.err.println("See '" + command + " --help'.");
    return ExitCode.BAD_INPUT;
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"cmpc " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
