package org.agecmpc.internal.net.config;

import java.util.Optional;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.jspecify.annotations.Nullable;

/** The settings as a data set's file has them. */
public final class DatasetWording implements Wording {

  @Override
  public Optional<String> spell(Setting setting, @Nullable String value) {
    Optional<String> line =
        switch (setting) {
          case CATEGORIES -> Optional.of("type = \"level\" in the job file");
          case KEYS -> Optional.of("compare = \"" + value + "\" in the job file");
          case COLUMNS -> Optional.of("[columns] in the job file");
          default -> JobWording.ALONE.spell(setting, value);
        };
    return line.map(words -> words.replace("the job file", "the data set's file"));
  }

  @Override
  public String verb(Setting setting) {
    return "set";
  }
}
