package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.number.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * A parsed job file. Its {@link #text} is canonical: files with the same meaning give the same one,
 * without their comments. Job ids digest it, so its form is fixed for good.
 */
public final class JobFile {
  private static final int MAX_INPUTS = 1000;

  private final Map<String, String> canonical = new LinkedHashMap<>();
  private final String file;
  private final String name;
  private final String compute;
  private final @Nullable Analysis analysis;
  private final @Nullable String key;
  private final boolean verify;
  private final Options options;
  private final List<JobInput> inputs = new ArrayList<>();
  private final Map<String, Matrix> publics = new TreeMap<>();
  private final String text;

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
    requireSize(toml);
    Toml root = Toml.parse(file, toml);
    root.allow(
        "version, name, compute, stats, split, target, intercept, ridge, key, z, s, t, scheme, gap,"
            + " exchange, spares, verify, inputs, public");
    canonical.put("version", "1");
    name = record("name", root.string("name"));
    if (name.isBlank() || name.length() > 100 || name.chars().anyMatch(Character::isISOControl)) {
      throw root.fault("name", "must be one line of 1 to 100 characters");
    }
    readInputs(root);
    readPublics(root);
    if (root.has("compute") == root.has("stats")) {
      throw root.fault("compute", "or stats must be given, and not both");
    }
    analysis = Analysis.parse(root, declarations());
    if (analysis == null) {
      compute = root.string("compute");
      record("compute", withoutSpaces(compute));
    } else {
      compute = analysis.expression(declarations());
      canonical.putAll(analysis.settings());
    }
    key = root.has("key") ? record("key", root.string("key")) : null;
    options = readOptions(root);
    verify = root.flag("verify", false);
    canonical.put("verify", String.valueOf(verify));
    if (verify && options.spares() == 0) {
      throw root.fault("verify", "needs spares: 1 to detect a wrong worker, or 2 to name it");
    }
    StringBuilder lines = new StringBuilder();
    canonical.forEach((left, right) -> lines.append(left).append(" = ").append(right).append('\n'));
    text = lines.toString();
    requireSize(text);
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
  private static String withoutSpaces(String expression) {
    return expression.replaceAll("\\p{javaWhitespace}", "");
  }

  private void readInputs(Toml root) {
    Map<String, Toml> sections = new TreeMap<>(root.sections("inputs"));
    if (sections.isEmpty() || sections.size() > MAX_INPUTS) {
      throw root.fault("inputs", "needs from 1 to " + MAX_INPUTS + " sections [inputs.NAME]");
    }
    int columns = 0;
    for (Map.Entry<String, Toml> section : sections.entrySet()) {
      JobInput input = JobInput.parse(section.getKey(), section.getValue());
      columns += input.declared().columns().size();
      if (columns > JobInput.MAX_COLUMNS) {
        throw root.fault("inputs", "have more than the limit of 200000 columns together");
      }
      inputs.add(input);
      String prefix = "inputs." + bare(input.name()) + ".";
      input.settings().forEach((setting, value) -> canonical.put(prefix + setting, value));
    }
  }

  private void readPublics(Toml root) {
    for (Map.Entry<String, Toml> entry : new TreeMap<>(root.sections("public")).entrySet()) {
      Toml section = entry.getValue();
      section.allow("values");
      List<?> rows = section.value("values") instanceof List<?> list ? list : List.of();
      int width = !rows.isEmpty() && rows.get(0) instanceof List<?> first ? first.size() : 0;
      if (width == 0
          || !rows.stream().allMatch(row -> row instanceof List<?> all && all.size() == width)) {
        throw section.fault("values", "must be rows of equal length, such as [[1, 2], [3, 4.5]]");
      }
      BigDecimal[][] cells = new BigDecimal[rows.size()][width];
      List<String> written = new ArrayList<>();
      for (int row = 0; row < cells.length; row++) {
        List<?> values = (List<?>) rows.get(row);
        Arrays.setAll(cells[row], column -> section.asNumber("values", values.get(column)));
        written.add(Arrays.stream(cells[row]).map(JobFile::number).toList().toString());
      }
      publics.put(entry.getKey(), Matrix.of(cells));
      canonical.put("public." + bare(entry.getKey()) + ".values", written.toString());
    }
  }

  private Options readOptions(Toml root) {
    Options read = Options.defaults();
    read = root.has("scheme") ? read.withScheme(root.string("scheme")) : read;
    boolean whole = record("scheme", read.scheme()).equals("bgw");
    read =
        read.withZ(count(root, "z", 0, 2))
            .withS(count(root, "s", 1, whole ? 1 : 2))
            .withT(count(root, "t", 1, whole ? 1 : 2))
            .withSpares(count(root, "spares", 0, 0));
    if (whole && read.s() * read.t() > 1) {
      throw root.fault("scheme", "is bgw, which does not split its inputs; leave out s and t");
    }
    read = root.has("gap") ? read.withGap(count(root, "gap", 0, 0)) : read;
    if (!root.has("exchange")) {
      return read;
    }
    return switch (record("exchange", root.string("exchange"))) {
      case "reshare" -> read.withExchange(Exchange.RESHARE);
      case "aligned" -> read.withExchange(Exchange.ALIGNED);
      default -> throw root.fault("exchange", "must be \"reshare\" or \"aligned\"");
    };
  }

  private int count(Toml root, String setting, int least, int otherwise) {
    int value = root.integer(setting, least, Membership.MAX_WORKERS, otherwise);
    canonical.put(setting, String.valueOf(value));
    return value;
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

  /** What messages call the file. */
  public String file() {
    return file;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** In the order of their names, so that all parties number them alike. */
  public List<JobInput> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  public List<Declaration> declarations() {
    return inputs.stream().map(JobInput::declared).toList();
  }

  /** The column whose values must agree row by row between the inputs. */
  public @Nullable String key() {
    return key;
  }

  public @Nullable Analysis analysis() {
    return analysis;
  }

  public boolean verifies() {
    return verify;
  }

  Options options() {
    return options;
  }

  Circuit circuit() {
    return Circuit.of(compute, declarations(), publics, key != null);
  }
}
