package org.agecmpc.cli.planning;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.code.proof.Audit;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cmpc audit}: checks points that somebody else chose. */
@Command(
    name = "audit",
    sortOptions = false,
    description = {
      "Prove given points private and decodable, or name workers who can read data.",
      "Exits with 0 for a proof of both, and with 4 otherwise."
    },
    footerHeading = "%nExample:%n",
    footer = "  cmpc audit --scheme age -s 1 -t 4 -z 4 --modulus 65521 --points 1..36")
public final class AuditCommand implements Callable<Integer> {
  private static final Pattern ITEM = Pattern.compile("(-?\\d{1,9})(?:\\.\\.(-?\\d{1,9}))?");

  @Mixin PlanFlags plan;

  @Option(
      names = "--points",
      required = true,
      paramLabel = "LIST",
      description =
          "Each worker's point: numbers and ranges such as 1..36, with commas. Points beyond those"
              + " that the table needs are spares.")
  String points = "";

  @Option(names = "--json", description = "Print the findings as JSON.")
  boolean json;

  @Override
  public Integer call() {
    Options options = plan.options();
    if (options.modulus().isEmpty()) {
      throw new BadInputException("audit needs the field of the points; add --modulus P");
    }
    Field field = new Field(options.modulus().getAsInt());
    int[] given = parse(points);
    Code code = code(options, given.length);
    if (options.spares() > 0 && given.length != code.workers()) {
      throw new BadInputException(
          "there are "
              + given.length
              + " points, but the plan has "
              + code.workers()
              + " workers; give one point for each");
    }
    Audit audit = Audit.of(code.table(), field, given);
    System.out.print(
        json
            ? Json.write(describe(audit, code, given.length))
            : text(audit, code, field, given.length));
    return audit.passed() ? 0 : 4;
  }

  /**
   * Returns the code that the points are meant for. The planner avoids tables that fail in the
   * given field, but those are worth auditing too, so the usual table wins where only it fits the
   * points.
   */
  private Code code(Options inField, int points) {
    plan.modulus = null;
    Code usual = Planner.forDisplay(plan.options());
    try {
      Code adapted = Planner.forDisplay(inField);
      return adapted.workers() != points && usual.workers() == points ? usual : adapted;
    } catch (BadInputException noPointsInThisField) {
      return usual;
    }
  }

  private static int[] parse(String list) {
    IntStream.Builder points = IntStream.builder();
    long count = 0;
    for (String item : list.split(",", -1)) {
      Matcher range = ITEM.matcher(item.strip());
      if (!range.matches()) {
        throw new BadInputException(
            "--points has \""
                + item
                + "\"; give numbers of up to 9 digits and ranges, as in 1..8,11");
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (last < first) {
        throw new BadInputException(
            "--points has the empty range " + item + "; put its lower end first");
      }
      count += last - first + 1L;
      if (count > Planner.MAX_WORKERS) {
        throw new BadInputException(
            "--points has more points than the limit of " + Planner.MAX_WORKERS);
      }
      IntStream.rangeClosed(first, last).forEach(points);
    }
    return points.build().toArray();
  }

  private static String text(Audit audit, Code code, Field field, int points) {
    DegreeTable table = code.table();
    return code.name()
        + (", s = " + table.s() + ", t = " + table.t() + ", z = " + table.z())
        + (code.gap().isPresent() ? ", gap " + code.gap().getAsInt() : "")
        + (table.cycle() > 0 ? ", q = " + table.cycle() : "")
        + (", N = " + table.workers() + ", at " + points + " points in " + field + "\n")
        + (audit.privacyFinding() + "\n" + audit.decodingFinding() + "\n");
  }

  /** A finding that the audit could not decide is null. */
  private static Map<String, @Nullable Object> describe(Audit audit, Code code, int points) {
    boolean leaks = !audit.coalition().isEmpty();
    boolean undecided = audit.privacy() == Privacy.UNPROVEN && !leaks;
    Audit.Decoding decoding = audit.decoding();
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("private", undecided ? null : audit.isPrivate());
    object.put("coalition", leaks ? audit.numberedCoalition() : null);
    object.put("input", leaks ? audit.input() : null);
    object.put("proof", audit.isPrivate() ? audit.privacy() : null);
    object.put(
        "decodable",
        decoding == Audit.Decoding.UNDECIDED ? null : decoding == Audit.Decoding.DECODES);
    object.put("scheme", code.scheme());
    object.put("workers", points);
    object.put("spares", points - code.table().workers());
    return object;
  }
}
