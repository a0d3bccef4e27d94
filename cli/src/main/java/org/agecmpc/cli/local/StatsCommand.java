package org.agecmpc.cli.local;

import java.io.File;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.cli.ask.DatasetRun;
import org.agecmpc.cli.input.ColumnFlags;
import org.agecmpc.cli.input.Header;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.PerInput;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.cli.output.StatsOutput;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Contrasts;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.StoredTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc stats}: joint statistics of several owners' files. */
@Command(
    name = "stats",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Compute covariances, correlations, a regression or a table by groups over several owners' tables.",
      "The master learns the number of rows, each column's sum and each pair of columns' sum of"
          + " products, whichever statistic is printed. Of a table it learns the count, sums and sums of squares of each cell that has the minimum count. With a split by rows it learns the totals only, and no owner's part.",
      "Of a logistic fit it learns the number of rows, and each iteration's gradient and Hessian.",
      LocalRun.NOTICE
    })
public final class StatsCommand implements Runnable {
  /** What to derive from the sums. */
  enum Kind {
    COVARIANCE,
    CORRELATION,
    REGRESS,
    TABLE,
    LOGISTIC
  }

  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description = "covariance, correlation, regress, table or logistic.")
  Kind kind;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "One table per owner, or @NAME for a data set.")
  List<String> files;

  @Option(
      names = "--split",
      paramLabel = "columns|rows",
      description = "Whether owners hold different columns (the default) or different rows.")
  @Nullable Split split;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "regress, logistic: the column to explain.")
  @Nullable String target;

  @Option(
      names = "--event",
      paramLabel = "LEVEL",
      description = "regress, logistic: the level of the target that counts as yes.")
  @Nullable String event;

  @Option(
      names = "--reference",
      paramLabel = "COLUMN=LEVEL",
      description = "A category's level that has no term (default: its first). May be repeated.")
  List<String> references = new ArrayList<>();

  @Option(names = "--no-intercept", description = "regress, logistic: fit through the origin.")
  boolean noIntercept;

  @Option(
      names = "--ridge",
      paramLabel = "LAMBDA",
      description =
          "regress, logistic: add LAMBDA to the diagonal of X'X or X'WX, except for the intercept.")
  @Nullable BigDecimal ridge;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "logistic: the most iterations (default: 40).")
  @Nullable Integer iterations;

  @Option(
      names = "--weights",
      paramLabel = "COLUMN",
      description = "Weight the rows by this column of any owner. Rows of weight 0 are left out.")
  @Nullable String weights;

  @Option(
      names = "--by",
      paramLabel = "LIST",
      description = "table: the columns whose levels form the groups.")
  @Nullable String by;

  @Mixin StatsOutput results;
  @Mixin ColumnFlags columns;
  @Mixin LocalRun local;

  @Override
  public void run() {
    Split chosen = Objects.requireNonNullElse(split, Split.COLUMNS);
    checkFlags();
    Gram.requireUsable(chosen, local.options());
    local.tables.statistics = true;
    if (local.asksCluster(files)) {
      ask(chosen);
    } else {
      compute(chosen);
    }
  }

  private void ask(Split chosen) {
    try (DatasetRun run = local.lookUp(requests(true))) {
      requireDifferentColumns(run.headers().stream().map(Header::columnNames).toList());
      run.ask(task(chosen, run.headers(), List.of()), this::write);
    }
  }

  private void compute(Split chosen) {
    try (Inputs inputs = local.read(requests(false))) {
      if (chosen == Split.ROWS) {
        ReadWarnings.print(StoredTable.conform(inputs.tables().values()));
      }
      requireDifferentColumns(
          LocalCluster.declare(inputs.tables()).stream().map(Declaration::sourceNames).toList());
      if (chosen == Split.COLUMNS) {
        inputs.requireSameRows(
            "a split by columns needs the same rows; for the same columns pass --split rows, and to match rows by a key --join");
      }
      local.run(task(chosen, inputs.headers(), inputs.tables().values()), inputs, this::write);
    }
  }

  private Task task(Split chosen, List<Header> headers, Collection<StoredTable> atHand) {
    requireSelected(headers);
    ReadWarnings.ofStatistics(headers, chosen);
    return new Task.Stats(analysis(chosen).with(contrasts(headers, atHand)));
  }

  private void write(JobSpec job, Outcome outcome) {
    results.write(job, outcome, local.output);
  }

  /**
   * A group is a category. A number would mean another column in each file, so it is left alone.
   */
  private Map<String, Inputs.Request> requests(boolean asks) {
    boolean sameColumns = files.size() == 1 || split == Split.ROWS;
    List<String> groups =
        PerInput.items(by).stream().filter(name -> sameColumns || !name.matches("\\d+")).toList();
    Map<String, Inputs.Request> requests = columns.requests(owners(asks), local.tables);
    requests.replaceAll(
        (name, request) -> {
          List<String> categories =
              Stream.concat(request.options().categories().stream(), groups.stream())
                  .distinct()
                  .toList();
          return new Inputs.Request(request.file(), request.options().withCategories(categories));
        });
    return requests;
  }

  private void requireSelected(List<Header> tables) {
    List<String> needed = new ArrayList<>(PerInput.items(by));
    Stream.of(target, weights).filter(Objects::nonNull).forEach(needed::add);
    for (String name : needed) {
      Predicate<List<String>> has = names -> names.stream().anyMatch(name::equalsIgnoreCase);
      if (!name.matches("\\d+")
          && tables.stream().map(Header::columnNames).noneMatch(has)
          && tables.stream().map(table -> table.roles().unusedNames()).anyMatch(has)) {
        throw new BadInputException("--columns leaves out \"" + name + "\"; add it there");
      }
    }
  }

  private Analysis analysis(Split chosen) {
    return new Analysis(
        Analysis.Kind.valueOf(kind.name()),
        chosen,
        Objects.requireNonNullElse(target, ""),
        !noIntercept,
        Objects.requireNonNullElse(ridge, BigDecimal.ZERO),
        Objects.requireNonNullElse(weights, ""),
        PerInput.items(by),
        local.options().minCount(),
        Objects.requireNonNullElse(iterations, Analysis.DEFAULT_ITERATIONS));
  }

  private Contrasts contrasts(List<Header> headers, Collection<StoredTable> tables) {
    Map<String, String> levels = new HashMap<>();
    for (String reference : references) {
      // Names and levels may both hold an equals sign, so a column's whole name decides.
      int split =
          headers.stream()
              .flatMap(table -> table.columnNames().stream())
              .filter(name -> reference.regionMatches(true, 0, name + "=", 0, name.length() + 1))
              .mapToInt(String::length)
              .max()
              .orElse(reference.indexOf('='));
      if (levels.put(reference.substring(0, split), reference.substring(split + 1)) != null) {
        throw new BadInputException(
            "--reference names \"" + reference.substring(0, split) + "\" twice; choose one level");
      }
    }
    if (event != null || kind != Kind.LOGISTIC) {
      return new Contrasts(levels, Objects.requireNonNullElse(event, ""));
    }
    // Only here are the cells at hand, to call a 1 as its owner does.
    String column = Objects.requireNonNull(target);
    return new Contrasts(
        levels,
        tables.stream().flatMap(table -> table.wordForOne(column).stream()).findFirst().orElse(""));
  }

  private void checkFlags() {
    boolean fits = kind == Kind.REGRESS || kind == Kind.LOGISTIC;
    if (fits && target == null) {
      throw new BadInputException(
          kind.name().toLowerCase(Locale.ROOT) + " needs --target COLUMN, the column to explain");
    }
    if (kind != Kind.LOGISTIC && iterations != null) {
      throw new BadInputException("--iterations belongs to logistic");
    }
    if (!fits && (target != null || noIntercept || ridge != null)) {
      throw new BadInputException(
          "--target, --no-intercept and --ridge belong to regress and logistic");
    }
    if (event != null && (!fits || event.isBlank())) {
      throw new BadInputException(
          "--event belongs to regress and logistic, and names a level of the target");
    }
    if (kind == Kind.TABLE && !references.isEmpty()) {
      throw new BadInputException("a table shows every level; leave out --reference");
    }
    if (!references.stream().allMatch(reference -> reference.indexOf('=') > 0)) {
      throw new BadInputException("--reference takes COLUMN=LEVEL, such as site=north");
    }
    if (kind != Kind.TABLE && by != null) {
      throw new BadInputException("--by belongs to table; for terms of levels, pass --categories");
    }
    if ((kind == Kind.TABLE || kind == Kind.LOGISTIC) && weights != null) {
      throw new BadInputException("--weights belongs to covariance, correlation and regress");
    }
    if (weights != null && weights.isBlank()) {
      throw new BadInputException("--weights needs the name of a column");
    }
    results.check(kind.name().toLowerCase(Locale.ROOT), local.output);
    local.writesJson = results.json;
  }

  /** Names each owner after its file, as far as an expression can spell that. */
  private Map<String, String> owners(boolean asks) {
    Map<String, String> owners = new LinkedHashMap<>();
    for (String file : files) {
      String stem =
          new File(asks && file.startsWith("@") ? file.substring(1) : file)
              .getName()
              .replaceFirst("\\.[^#]*", "")
              .replaceAll("\\W", "_");
      boolean usable = stem.matches("[A-Za-z]\\w{0,19}");
      String name = usable ? stem : "owner" + (owners.size() + 1);
      while (owners.containsKey(name)) {
        name += "_" + (owners.size() + 1);
      }
      owners.put(name, file);
    }
    return owners;
  }

  /** Equal headers mean a split by rows; taken side by side they would give a plausible answer. */
  private void requireDifferentColumns(List<List<String>> owners) {
    List<String> names = owners.get(0);
    if (split == null
        && !local.tables.joins()
        && owners.size() > 1
        && !names.isEmpty()
        && owners.stream().allMatch(names::equals)) {
      throw new BadInputException(
          "all files have the same column names; pass --split rows if the owners hold different rows,"
              + " or --split columns to set the files side by side");
    }
  }
}
