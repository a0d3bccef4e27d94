package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyCheck;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;
import org.jspecify.annotations.Nullable;

/**
 * A parsed job file. Its {@link #text} is canonical: files with the same meaning give the same one,
 * without their comments. Job ids digest it, so its form is fixed for good.
 */
public final class JobFile {
  /** The latest version of the format. */
  public static final int VERSION = 3;

  private static final int MAX_INPUTS = 1000;

  private final Map<String, String> canonical = new LinkedHashMap<>();
  private final String file;
  private final String name;
  private final int version;
  private final @Nullable String master;
  private final PlanSettings planSettings;
  private final JobSpec spec;
  private final List<JobInput> inputs = new ArrayList<>();
  private final @Nullable Publication publication;
  private final String text;
  private final List<String> ignored;
  private final List<String> warnings;

  public static JobFile read(Path file) {
    return new JobFile(file.toString(), Texts.read(file));
  }

  /**
   * Parses a job.
   *
   * @param file what messages call it
   */
  public JobFile(String file, String toml) {
    this.file = file;
    publication = null;
    requireSize(toml);
    Toml typed = Toml.parse(file, toml, VERSION);
    version = typed.version();
    Toml root = version < 3 ? typed : typed.composed(Set.of("na", "na-in"));
    root.allow(
        version,
        "version, name, compute, stats, split, target, intercept, ridge, key, "
            + PlanSettings.SETTINGS
            + ", inputs, public",
        "weights, by, iterations, min-count, " + InputReading.SETTINGS,
        "master, reference, event, " + InputReading.SETTINGS_3);
    canonical.put("version", String.valueOf(version));
    name = record("name", root.string("name"));
    if (name.isBlank() || name.length() > 100 || name.chars().anyMatch(Character::isISOControl)) {
      throw root.fault("name", "must be one line of 1 to 100 characters");
    }
    readInputs(root);
    InputReading.requireUsed(root, inputs.stream().map(one -> one.reading().rules()).toList());
    Map<String, Matrix> publics = PublicMatrices.parse(root);
    canonical.putAll(PublicMatrices.settings(publics));
    if (root.has("compute") == root.has("stats")) {
      throw root.fault("compute", "or stats must be given, and not both");
    }
    MinimumSetting minimum = MinimumSetting.parse(root);
    int minCount = minimum.rows();
    Analysis analysis = StatsSettings.parse(root, minCount);
    JobDoubts doubts = new JobDoubts(root, inputs);
    Task task;
    if (analysis == null) {
      Task.Compute compute = new Task.Compute(root.string("compute"), publics);
      if (version < 3 && !compute.isPolynomial()) {
        throw root.fault(
            "compute",
            "has relu, round, argmax or a comparison, which needs a job file of version 3; put version = 3 at its top");
      }
      task = compute;
      record("compute", withoutSpaces(root.string("compute")));
    } else {
      boolean drops =
          inputs.stream()
              .anyMatch(one -> one.reading().rules().missing() == ReadRules.Missing.DROP);
      canonical.putAll(StatsSettings.of(analysis));
      analysis = doubts.settle(analysis);
      task = new Task.Stats(analysis, !drops && !minimum.guardsPadding());
    }
    warnings = doubts.found();
    if (version >= 2) {
      canonical.put("min-count", String.valueOf(minCount));
    } else if (root.has("key")) {
      record("key", root.string("key"));
    }
    planSettings = PlanSettings.parse(root);
    canonical.putAll(planSettings.stated());
    Economy economy = version < 2 ? Economy.NONE : Economy.OWN_BLOCKS;
    spec =
        planSettings.verified(
            root,
            new JobSpec(
                declarations(),
                task,
                pairing(root, minCount),
                planSettings.options().withMinCount(minCount),
                economy));
    ignored = minimum.review(file, spec);
    if (!minimum.isPartOf(spec)) {
      canonical.remove("min-count");
    }
    if (analysis != null && !spec.needsWholeShares()) {
      StatsSettings.requireSolvable(root, analysis, spec.variables());
    }
    // Last, so that a job which names none can be given one by adding a line.
    master = root.has("master") ? record("master", root.string("master")) : null;
    StringBuilder lines = new StringBuilder();
    canonical.forEach((left, right) -> lines.append(left).append(" = ").append(right).append('\n'));
    text = lines.toString();
    requireSize(text);
  }

  /** Parses the text of a job that a party has sent, which may be a publication. */
  public static JobFile ofParty(String file, String text) {
    return Publication.isOne(text) ? Publication.parse(text).job() : new JobFile(file, text);
  }

  /**
   * A job that has no file, and carries a publication or a query.
   *
   * @param title what messages call it
   * @param text that of a query
   */
  JobFile(
      String title,
      String name,
      String text,
      String master,
      JobSpec spec,
      @Nullable Publication publication) {
    this.file = title;
    this.name = name;
    this.version = VERSION;
    this.text = text;
    this.master = master;
    this.spec = spec;
    this.publication = publication;
    this.planSettings =
        PlanSettings.parse(
            Toml.parse(
                title,
                "version = 3\nz = " + spec.options().z() + "\nspares = " + spec.options().spares(),
                VERSION));
    this.ignored = List.of();
    this.warnings = List.of();
    if (publication != null) {
      inputs.add(
          new JobInput(
              publication.source(),
              spec.inputs().get(0),
              new InputReading(List.of(), ReadRules.DEFAULTS)));
    }
  }

  /** The upload to a data set that it carries, if it is one. */
  public Optional<Publication> publication() {
    return Optional.ofNullable(publication);
  }

  /** Whether it carries a query on data sets, which has no uploads of its own. */
  public boolean isQuery() {
    return QueryFile.isOne(text);
  }

  /** What messages call the job. */
  public String title() {
    return publication != null || isQuery() ? file : "job " + Texts.quote(name);
  }

  private Pairing pairing(Toml root, int minCount) {
    InputReading first = inputs.get(0).reading();
    List<Integer> repeating = new ArrayList<>();
    for (JobInput input : inputs) {
      InputReading reading = input.reading();
      if (reading.keys().size() != first.keys().size()
          || reading.rules().keys() != first.rules().keys()) {
        throw root.fault(
            "inputs",
            inputs.get(0).name()
                + " and "
                + input.name()
                + " differ in key, join or keys; all need as many key columns, compared alike");
      }
      if (reading.rules().repeats()) {
        repeating.add(inputs.indexOf(input));
      }
    }
    if (repeating.size() > 1) {
      throw root.fault(
          "inputs", "may have repeats = true in one section only; sum up the others' rows by key");
    }
    if (first.keys().isEmpty()) {
      return new Pairing.ByPosition();
    }
    if (StatsSettings.split(root) == Split.ROWS) {
      throw root.fault(
          first.rules().joins() ? "join" : "key",
          "lines up the rows of a split by columns; leave it out");
    }
    return first.rules().joins()
        ? new Pairing.Joined(repeating.stream().mapToInt(Integer::intValue).findFirst(), minCount)
        : new Pairing.Checked();
  }

  private void requireSize(String toml) {
    if (toml.getBytes(StandardCharsets.UTF_8).length > Texts.MAX_BYTES) {
      throw new BadInputException(
          file + " is past the limit of 1 MiB; submit a large public matrix as an input");
    }
  }

  private String record(String setting, String value) {
    canonical.put(setting, Texts.quote(value));
    return value;
  }

  /** White space means nothing in a valid expression, since no two names or numbers touch. */
  public static String withoutSpaces(String expression) {
    return expression.replaceAll("\\p{javaWhitespace}", "");
  }

  private void readInputs(Toml root) {
    Map<String, Toml> sections = new TreeMap<>(root.sections("inputs"));
    if (sections.isEmpty() || sections.size() > MAX_INPUTS) {
      throw root.fault("inputs", "needs from 1 to " + MAX_INPUTS + " sections [inputs.NAME]");
    }
    Map<String, List<String>> levels = JobLevels.common(root, sections.values());
    int columns = 0;
    for (Map.Entry<String, Toml> section : sections.entrySet()) {
      JobInput input = JobInput.parse(section.getKey(), root, section.getValue(), levels);
      columns += input.declared().columns().size();
      if (columns > JobInput.MAX_COLUMNS) {
        throw root.fault("inputs", "have more than the limit of 200000 columns together");
      }
      inputs.add(input);
      String prefix = "inputs." + bare(input.name()) + ".";
      input.settings(version).forEach((setting, value) -> canonical.put(prefix + setting, value));
    }
  }

  /** A TOML list of strings. */
  static String list(List<String> texts) {
    return texts.stream().map(Texts::quote).toList().toString();
  }

  /** A TOML number. Long ones take an exponent, since TOML's integers end at 64 bits. */
  static String number(BigDecimal value) {
    BigDecimal exact = value.stripTrailingZeros();
    return exact.precision() + Math.abs(exact.scale()) < 18
        ? exact.toPlainString()
        : exact.unscaledValue() + "e" + -exact.scale();
  }

  /** A TOML key. */
  public static String bare(String name) {
    return name.matches("\\w+") ? name : Texts.quote(name);
  }

  /** The first setting in which another job differs: "z is 1 in yours and 2 in theirs". */
  public String differenceFrom(JobFile theirs) {
    Set<String> settings = new LinkedHashSet<>(canonical.keySet());
    settings.addAll(theirs.canonical.keySet());
    for (String setting : settings) {
      if (!Objects.equals(canonical.get(setting), theirs.canonical.get(setting))) {
        return setting
            + " is "
            + brief(setting)
            + " in yours and "
            + theirs.brief(setting)
            + " in theirs";
      }
    }
    return "the settings agree but the plans do not, so the versions of cmpc differ";
  }

  private String brief(String setting) {
    String value = canonical.getOrDefault(setting, "not set");
    return value.length() > 80 ? value.substring(0, 80) + "..." : value;
  }

  /** The number of an input that a source owns; the name may be left out if it has only one. */
  public int inputOf(Member party, @Nullable String wanted) {
    Identity.require(party, Role.SOURCE, "submit");
    List<String> names = inputs.stream().map(JobInput::name).toList();
    List<String> owned =
        inputs.stream()
            .filter(one -> one.source().equals(party.name()))
            .map(JobInput::name)
            .toList();
    if (wanted != null && !names.contains(wanted)) {
      throw new BadInputException(file + " has no input " + wanted + "; it has " + names);
    }
    if (wanted == null ? owned.isEmpty() : !owned.contains(wanted)) {
      throw new RefusedException(
          file
              + " does not name "
              + party.name()
              + " as the source of "
              + Objects.requireNonNullElse(wanted, "any input")
              + ", so it may not submit");
    }
    if (wanted == null && owned.size() > 1) {
      throw new BadInputException(
          party.name() + " owns the inputs " + owned + "; say which this is with --input NAME");
    }
    return names.indexOf(wanted == null ? owned.get(0) : wanted);
  }

  /** A warning for each setting that the file states, and that its version does not enforce. */
  public List<String> ignoredSettings() {
    return ignored;
  }

  /** What messages call the file. */
  public String file() {
    return file;
  }

  public String name() {
    return name;
  }

  /** The master that the file names, if it names one. */
  public @Nullable String master() {
    return master;
  }

  /** What every party should know of how the file is taken. */
  public List<String> warnings() {
    return warnings;
  }

  public String text() {
    // A worker holds a job for each upload of a fleet, and their texts are nearly the same.
    return publication == null ? text : publication.text();
  }

  /** In the order of their names, so that all parties number them alike. */
  public List<JobInput> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  public List<Declaration> declarations() {
    return inputs.stream().map(JobInput::declared).toList();
  }

  public KeyCheck keyCheck() {
    return version < 2 ? KeyCheck.VERSION_1 : KeyCheck.VERSION_2;
  }

  /** Whether an input's rows are an upper limit, to which its table is padded. */
  public boolean pads() {
    Analysis analysis = analysis();
    return spec.pairing() instanceof Pairing.Joined
        || (version >= 2 && analysis != null && analysis.split() == Split.ROWS);
  }

  public int version() {
    return version;
  }

  /** The job, with plan settings that may still have to be fitted to a cluster. */
  public JobSpec spec() {
    return spec;
  }

  public @Nullable Analysis analysis() {
    return spec.task() instanceof Task.Stats stats ? stats.analysis() : null;
  }

  public boolean verifies() {
    return planSettings.verify();
  }

  /** Whether it verifies against a live spare, since checksums do not cover it. */
  public boolean verifiesBySpares() {
    return verifies() && !spec.options().verifies();
  }

  PlanSettings planSettings() {
    return planSettings;
  }

  /** Reads an input's table to its end, and refuses one that does not fit the job. */
  public StoredTable store(int input, Table table) {
    Declaration declared = inputs.get(input).declared();
    StoredTable stored = StoredTable.read(table, declared, keyCheck());
    if (!pads() && stored.rowsRead() != declared.rows()) {
      stored.close();
      throw new BadInputException(
          table.name()
              + " has "
              + stored.rowsRead()
              + " rows, but the job declares "
              + declared.rows()
              + " for "
              + declared.name()
              + "; correct the job, or match the owners' rows with join");
    }
    return stored;
  }
}
