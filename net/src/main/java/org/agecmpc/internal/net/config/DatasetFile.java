package org.agecmpc.internal.net.config;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.table.plain.ReadRules;

/** A data set's file: its schema, how its owner's table is read, and that owner's policy. */
public final class DatasetFile {

  /** The newest version of the format. */
  public static final int VERSION = 1;

  /** The most bytes of {@link #text}. */
  public static final int MAX_BYTES = 256 << 10;

  private static final String SETTINGS =
      "version, z, s, t, scheme, room, spares, name, sources, rows, pad, na, na-in, levels-as, date-order, keys,"
          + " columns, policy";

  private final String file;
  private final DatasetSchema schema;
  private final ReadRules rules;
  private final Policy policy;
  private final OptionalInt z;
  private final int spares;
  private final Optional<CodeSettings> coding;
  private final String text;
  private final String schemaText;

  /**
   * Parses a text, which may be a stranger's.
   *
   * @param file what messages call it
   */
  public DatasetFile(String file, String toml) {
    if (toml.length() > Texts.MAX_BYTES) {
      throw tooLong(file);
    }
    Toml root = Toml.parse(file, toml, VERSION).composed(Set.of("na", "na-in"));

    root.allow(SETTINGS);
    this.file = file;
    schema = SchemaFormat.parse(root);
    schemaText = SchemaFormat.text(schema, "");
    coding = CodeSettings.parse(root, schema);
    rules = DatasetReading.parse(root, schema);
    policy = PolicyFormat.parse(root, schema);
    z =
        root.has("z")
            ? OptionalInt.of(root.integer("z", 0, Membership.MAX_WORKERS, 0))
            : OptionalInt.empty();
    spares = root.integer("spares", 0, Membership.MAX_WORKERS, 0);
    text =
        (z.isPresent() ? "z = " + z.getAsInt() + "\n" : "")
            + (spares > 0 ? "spares = " + spares + "\n" : "")
            + coding.map(CodeSettings::text).orElse("")
            + describe(schema, rules)
            + PolicyFormat.text(policy);
    if (text.getBytes(StandardCharsets.UTF_8).length > MAX_BYTES) {
      throw tooLong(file);
    }
  }

  public static DatasetFile read(Path file) {
    return new DatasetFile(file.toString(), Texts.read(file));
  }

  /** The file of a schema, with the usual reading and a policy that allows nothing. */
  public static DatasetFile of(String file, DatasetSchema schema) {
    return of(file, schema, ReadRules.DEFAULTS);
  }

  /** Likewise, for a table that is read by these rules. */
  public static DatasetFile of(String file, DatasetSchema schema, ReadRules rules) {
    return new DatasetFile(file, describe(schema, rules));
  }

  /** Returns the name of a data set in lower case, or refuses it. */
  public static String checkName(String name) {
    if (!SchemaFormat.isName(name)) {
      throw new BadInputException(
          Texts.quote(name) + " cannot name a data set; " + SchemaFormat.NAME_RULE);
    }
    return name.toLowerCase(Locale.ROOT);
  }

  private static BadInputException tooLong(String file) {
    return new BadInputException(
        file
            + " is past the limit of 256 KiB for a data set's file; leave out some columns or"
            + " levels, or make two data sets");
  }

  private static String describe(DatasetSchema schema, ReadRules rules) {
    return "version = " + VERSION + "\n" + SchemaFormat.text(schema, DatasetReading.text(rules));
  }

  /** What messages call the file. */
  public String file() {
    return file;
  }

  public DatasetSchema schema() {
    return schema;
  }

  /** The words for no value, the order of dates and the spelling of levels. */
  public ReadRules rules() {
    return rules;
  }

  public Policy policy() {
    return policy;
  }

  /** How many workers may collude, if the file says. */
  public OptionalInt z() {
    return z;
  }

  public int spares() {
    return spares;
  }

  /** How its matrix is to be coded, if s or t is above 1. */
  public Optional<CodeSettings> coding() {
    return coding;
  }

  /** The whole file, in one form for each meaning. It parses to the same. */
  public String text() {
    return text;
  }

  /** The fewest sources that its owner's rows must hide among. */
  public int minSources() {
    return policy.minSources().orElse(schema.sources().size());
  }

  /** What all sources must agree on. Ids digest it, so its form is fixed for good. */
  public String schemaText() {
    return schemaText;
  }

  /** The file without z, spares, the code and the policy, which can be put above and below it. */
  public String description() {
    return describe(schema, rules);
  }
}
