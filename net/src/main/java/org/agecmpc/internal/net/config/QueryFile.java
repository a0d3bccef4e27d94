package org.agecmpc.internal.net.config;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Contrasts;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/**
 * The text of a query: who asks what of which versions of some data sets. Its id digests all of
 * that, so an approval of the id holds for nothing else.
 *
 * @param versions one for each of the question's inputs
 */
public record QueryFile(String analyst, Question question, List<String> versions) {

  /** The most bytes of its text. */
  public static final int MAX_BYTES = 1 << 16;

  private static final String FIRST_LINE = "query = 1\n";
  private static final int ID_DIGITS = 32;

  /** A worker is told one query's text several times in a row, and parsing SQL is slow. */
  private static volatile Map.@Nullable Entry<String, QueryFile> lastRead;

  public QueryFile {
    versions = List.copyOf(versions);
  }

  /** What its noise costs, in thousandths of ε; 0 without noise. */
  public int noiseCost() {
    return question.task().epsilon().map(Epsilon::thousandths).orElse(0);
  }

  /** Whether a job's text is that of a query. */
  public static boolean isOne(String text) {
    return text.startsWith("query = ");
  }

  public static String idOf(String text) {
    return Texts.digest(List.of(text)).substring(0, ID_DIGITS);
  }

  /** Reads what {@link #text} gave, and refuses any other way to write it. */
  public static QueryFile parse(String text) {
    Map.Entry<String, QueryFile> last = lastRead;
    if (last == null || !last.getKey().equals(text)) {
      last = Map.entry(text, read(text));
      lastRead = last;
    }
    return last.getValue();
  }

  private static QueryFile read(String text) {
    requireSize(text);
    if (!text.startsWith(FIRST_LINE)) {
      throw new BadInputException("the query is from a later version of cmpc; upgrade cmpc");
    }
    Toml root = Toml.parse("the query", text, JobFile.VERSION);
    root.allow(
        "query, version, analyst, compute, stats, split, target, intercept, ridge, weights, by, iterations, reference, event, check-keys, min-count, inputs, public, "
            + TableTasks.SETTINGS);
    List<DatasetInput> inputs = new ArrayList<>();
    List<String> versions = new ArrayList<>();
    for (Toml section : root.sections("inputs").values()) {
      section.allow("name, dataset, version, columns, categories, key, repeats, missing, na-in");
      Toml gaps = section.table("na-in");
      inputs.add(
          new DatasetInput(
              section.string("name"),
              section.string("dataset"),
              section.strings("columns"),
              section.strings("categories"),
              section.strings("key"),
              section.flag("repeats", false),
              ReadRules.Missing.valueOf(
                  section
                      .choice("missing", "error", "error", "drop", "zero")
                      .toUpperCase(Locale.ROOT)),
              gaps.keys().stream().collect(Collectors.toMap(column -> column, gaps::strings))));
      versions.add(section.string("version"));
    }
    Task task = TableTasks.parse(root).orElseGet(() -> taskOnViews(root));
    OptionalInt minCount =
        root.has("min-count")
            ? OptionalInt.of(root.integer("min-count", 1, MinimumCount.LIMIT, 1))
            : OptionalInt.empty();
    QueryFile query =
        new QueryFile(
            root.string("analyst"),
            new Question(inputs, task, root.flag("check-keys", false), minCount),
            versions);
    if (!query.text().equals(text)) {
      throw new BadInputException(
          "the query is not in its canonical form; use one version of cmpc");
    }
    return query;
  }

  private static Task taskOnViews(Toml root) {
    Analysis analysis = StatsSettings.parse(root, 1);
    return analysis == null
        ? new Task.Compute(root.string("compute"), PublicMatrices.parse(root))
        : new Task.Stats(analysis);
  }

  private static void requireSize(String text) {
    if (text.getBytes(StandardCharsets.UTF_8).length > MAX_BYTES) {
      throw new BadInputException(
          "the query is past the limit of 64 KiB; name fewer columns, or pass a large public matrix as your own input");
    }
  }

  /** Its canonical form. Ledgers hold it and ids digest it, so it is fixed for good. */
  public String text() {
    Map<String, String> settings = new LinkedHashMap<>();
    // The version of the job file whose words it uses.
    settings.put("version", "3");
    settings.put("analyst", Texts.quote(analyst));
    if (question.task() instanceof Task.Compute compute) {
      settings.put("compute", Texts.quote(JobFile.withoutSpaces(compute.expression())));
      settings.putAll(PublicMatrices.settings(compute.known()));
    } else if (question.task() instanceof Task.OnTables task) {
      settings.putAll(TableTasks.of(task));
    } else {
      Analysis asked = ((Task.Stats) question.task()).analysis();
      // What is left out matters only to what the analyst later makes of the sums.
      Contrasts contrasts =
          new Contrasts(
              asked.kind() == Analysis.Kind.TABLE ? Map.of() : asked.contrasts().references(),
              asked.fits() ? asked.contrasts().event() : "");
      settings.putAll(StatsSettings.of(asked.with(contrasts)));
    }
    if (question.checksKeys()) {
      settings.put("check-keys", "true");
    }
    question.minCount().ifPresent(rows -> settings.put("min-count", String.valueOf(rows)));
    for (int at = 0; at < versions.size(); at++) {
      String prefix = "inputs.i" + (at + 1) + ".";
      settingsOf(question.inputs().get(at), versions.get(at))
          .forEach((setting, value) -> settings.put(prefix + setting, value));
    }
    StringBuilder text = new StringBuilder(FIRST_LINE);
    settings.forEach(
        (setting, value) -> text.append(setting).append(" = ").append(value).append('\n'));
    requireSize(text.toString());
    return text.toString();
  }

  private static Map<String, String> settingsOf(DatasetInput input, String version) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("name", Texts.quote(input.name()));
    settings.put("dataset", Texts.quote(input.dataset()));
    settings.put("version", Texts.quote(version));
    settings.put("columns", JobFile.list(input.columns()));
    settings.put("categories", JobFile.list(input.categories()));
    settings.put("key", JobFile.list(input.key()));
    settings.put("repeats", String.valueOf(input.repeats()));
    settings.put("missing", Texts.quote(input.missing().name().toLowerCase(Locale.ROOT)));
    input
        .missingIn()
        .forEach(
            (column, levels) ->
                settings.put("na-in." + JobFile.bare(column), JobFile.list(levels)));
    return settings;
  }

  public String id() {
    return idOf(text());
  }

  /**
   * All of what {@link #id} is the start of. Whoever writes two texts can make ids collide in 2^64
   * steps.
   */
  public String digest() {
    return Texts.digest(List.of(text()));
  }

  /** The names of the data sets that it reads, once each. */
  public List<String> datasets() {
    return question.inputs().stream().map(DatasetInput::dataset).distinct().toList();
  }
}
