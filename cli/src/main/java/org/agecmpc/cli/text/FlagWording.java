package org.agecmpc.cli.text;

import java.util.Optional;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.jspecify.annotations.Nullable;

/** The settings as flags of the command. */
public final class FlagWording implements Wording {
  @Override
  public Optional<String> spell(Setting setting, @Nullable String value) {
    String flag = "--" + setting.word();
    boolean typed = setting == Setting.NA || setting.forColumn(value) != null;
    if (typed && value != null && !value.matches("[\\p{L}\\p{N}_.,=/+:-]*")) {
      return Optional.of(flag + " '" + value.replace("'", "'\\''") + "'");
    }
    return Optional.of(value == null ? flag : flag + " " + (value.isEmpty() ? "\"\"" : value));
  }
}
