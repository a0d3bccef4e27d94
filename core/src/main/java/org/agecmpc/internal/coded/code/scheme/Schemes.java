package org.agecmpc.internal.coded.code.scheme;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;

/** Every scheme. Among equal tables, auto takes the one that comes first here. */
public final class Schemes {
  public static final String AUTO = "auto";

  /**
   * What auto weighs for job files of version 1. A change here changes the plans of stored jobs.
   */
  public static final List<Scheme> VERSION_1 =
      List.of(
          new Age(),
          new Cyclic(),
          new Entangled(),
          new PolyDot(),
          new Ssmm(),
          new GcsaNa(),
          new Bgw());

  public static final List<Scheme> ALL = withVersion1(new Stride());

  private Schemes() {}

  /** Returns the names that options may give, apart from auto. */
  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (Scheme scheme : ALL) {
      names.add(scheme.name());
    }
    return List.copyOf(names);
  }

  private static List<Scheme> withVersion1(Scheme... later) {
    List<Scheme> all = new ArrayList<>(VERSION_1);
    all.addAll(List.of(later));
    return List.copyOf(all);
  }

  /** Returns the one scheme with this name, or for auto, those that it may weigh. */
  public static List<Scheme> matching(String name, List<Scheme> auto) {
    if (name.equals(AUTO)) {
      return auto;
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
