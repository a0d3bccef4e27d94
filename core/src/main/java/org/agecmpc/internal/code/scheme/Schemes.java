package org.agecmpc.internal.code.scheme;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;

/** Every scheme. Among equal tables, auto takes the one that comes first here. */
public final class Schemes {
  public static final String AUTO = "auto";

  private static final List<Scheme> ALL =
      List.of(
          new Age(),
          new Cyclic(),
          new Entangled(),
          new PolyDot(),
          new Ssmm(),
          new GcsaNa(),
          new Bgw());

  private Schemes() {}

  /** Returns the names that options may give, apart from auto. */
  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (Scheme scheme : ALL) {
      names.add(scheme.name());
    }
    return List.copyOf(names);
  }

  /** Returns the one scheme with this name, or all of them for auto. */
  public static List<Scheme> matching(String name) {
    if (name.equals(AUTO)) {
      return ALL;
    }
    for (Scheme scheme : ALL) {
      if (scheme.name().equals(name)) {
        return List.of(scheme);
      }
    }
    throw new BadInputException(
        "there is no scheme \"" + name + "\"; choose auto, " + String.join(", ", names()));
  }
}
