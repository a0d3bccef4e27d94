package org.agecmpc.internal.net.config;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.message.ForColumn;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.jspecify.annotations.Nullable;

/**
 * The settings as a job file has them.
 *
 * @param source words the one choice that is a source's own: which columns of its table to read
 */
public record JobWording(Wording source) implements Wording {
  /** For a party that reads no table, or cannot choose among its columns. */
  public static final JobWording ALONE = new JobWording((setting, value) -> Optional.empty());

  @Override
  public Optional<String> spell(Setting setting, @Nullable String value) {
    ForColumn own = setting.forColumn(value);
    if (own != null) {
      String words = own.listed(Texts::quote);
      return line(
          setting.word() + "." + JobFile.bare(own.column()),
          setting == Setting.NA_IN ? "[" + words + "]" : words);
    }
    return switch (setting) {
      case COLUMNS -> source.spell(setting, value);
      case ALLOW_UNPROVEN -> Optional.of("a trial on one machine, since a job file cannot");
      case MODULUS -> Optional.empty();
      case RIDGE -> Optional.of("a ridge");
      case CATEGORIES -> line("levels", null);
      case VERIFY -> Optional.of("verify");
      case REPEATS -> line("repeats", "true");
      case NA -> line("na", value == null ? null : list(value));
      default ->
          line(
              setting.word(),
              value == null || value.matches("[0-9]+")
                  ? value
                  : value.contains(",") ? list(value) : Texts.quote(value));
    };
  }

  @Override
  public String verb(Setting setting) {
    return setting == Setting.COLUMNS ? source.verb(setting) : "set";
  }

  private static Optional<String> line(String name, @Nullable String value) {
    return Optional.of(
        value == null
            ? "the job file's \"" + name + '"'
            : name + " = " + value + " in the job file");
  }

  private static String list(String words) {
    List<String> items = words.isEmpty() ? List.of() : Arrays.asList(words.split(",", -1));
    return items.stream().map(Texts::quote).toList().toString();
  }
}
