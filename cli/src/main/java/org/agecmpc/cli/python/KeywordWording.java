package org.agecmpc.cli.python;

import java.util.Arrays;
import java.util.Optional;
import org.agecmpc.internal.message.ForColumn;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.jspecify.annotations.Nullable;

/** The settings as keywords of the Python package. */
public final class KeywordWording implements Wording {
  @Override
  public Optional<String> spell(Setting setting, @Nullable String value) {
    String keyword = setting.word().replace('-', '_') + "=";
    if (value == null) {
      return Optional.of(
          setting == Setting.ALLOW_UNPROVEN || setting == Setting.VERIFY
              ? keyword + "True"
              : keyword);
    }
    ForColumn own = setting.forColumn(value);
    if (own != null) {
      String words = own.listed(ForColumn::literal);
      return Optional.of(
          keyword
              + "{"
              + ForColumn.literal(own.column())
              + ": "
              + (own.words().size() == 1 ? words : "[" + words + "]")
              + "}");
    }
    return Optional.of(keyword + literal(value));
  }

  private static String literal(String value) {
    if (value.isEmpty()) {
      return "[]";
    }
    if (value.contains(",")) {
      return Arrays.stream(value.split(",", -1)).map(KeywordWording::literal).toList().toString();
    }
    return value.matches("[0-9]+") ? value : '"' + value + '"';
  }
}
