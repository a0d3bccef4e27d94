package org.agecmpc.internal.net.config;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.ProposedCode;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.scheme.Bgw;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.table.Type;

/**
 * How a data set's file asks for its matrix to be stored, where that is not as whole shares.
 *
 * @param room the most bits of a number that it may be multiplied by
 */
public record CodeSettings(int s, int t, String scheme, int room) {
  private static final int USUAL_ROOM = 64;
  private static final int MAX_ROOM = 1000;

  static Optional<CodeSettings> parse(Toml root, DatasetSchema schema) {
    int s = root.integer("s", 1, Membership.MAX_WORKERS, 1);
    int t = root.integer("t", 1, Membership.MAX_WORKERS, 1);
    if (s * t == 1) {
      for (String setting : List.of("scheme", "room")) {
        if (root.has(setting)) {
          throw root.fault(
              setting,
              "is for a matrix that is stored coded; raise s or t above 1, or leave it out");
        }
      }
      return Optional.empty();
    }
    boolean matrix =
        schema.keys().isEmpty()
            && !schema.padded()
            && schema.sources().size() == 1
            && schema.columns().stream().allMatch(CodeSettings::holdsNumbers);
    if (!matrix) {
      throw root.fault(
          s > 1 ? "s" : "t",
          "is above 1, which stores one source's matrix of numbers coded, without keys, levels, dates, gaps or pad; leave out those, or s and t");
    }
    String[] schemes =
        Stream.concat(
                Stream.of(Schemes.AUTO),
                Schemes.names().stream().filter(name -> !name.equals(Bgw.NAME)))
            .toArray(String[]::new);
    return Optional.of(
        new CodeSettings(
            s,
            t,
            root.choice("scheme", Schemes.AUTO, schemes),
            root.integer("room", 1, MAX_ROOM, USUAL_ROOM)));
  }

  private static boolean holdsNumbers(DatasetColumn column) {
    return !column.attribute().nullable()
        && (column.type() instanceof Type.Decimal || column.type() instanceof Type.Bool);
  }

  String text() {
    return "s = %s\nt = %s\nscheme = %s\nroom = %s\n".formatted(s, t, Texts.quote(scheme), room);
  }

  /**
   * The proved code with the fewest workers, for the z that the file states or else the largest
   * that fits.
   */
  Code choose(DatasetFile file, Membership cluster) {
    int available = cluster.workers().size();
    int least = file.z().orElse(Math.max(1, file.spares()));
    long needed = 0;
    for (int z = file.z().orElse(Math.max(least, cluster.largestZ(file.spares())));
        z >= least;
        z--) {
      needed = new Shape(s, t, z).leastWorkers() + file.spares();
      if (needed <= available) {
        try {
          Code code =
              Planner.choose(
                  Options.defaults()
                      .withS(s)
                      .withT(t)
                      .withZ(z)
                      .withScheme(scheme)
                      .withSpares(file.spares())
                      .withExchange(Exchange.RESHARE));
          if (code.workers() <= available) {
            return code;
          }
          needed = code.workers();
        } catch (RefusedException unproven) {
          if (z == least) {
            throw new RefusedException(
                "%s: the scheme %s has no privacy proof for s = %s, t = %s and z = %s; leave out scheme"
                    .formatted(file.file(), scheme, s, t, z),
                unproven);
          }
        }
      }
    }
    throw new BadInputException(
        "%s needs at least %s workers for s = %s, t = %s, z = %s and %s spares, but %s lists %s; lower one of those, %sor add workers"
            .formatted(
                file.file(),
                needed,
                s,
                t,
                least,
                file.spares(),
                cluster.file(),
                available,
                scheme.equals(Schemes.AUTO) ? "" : "leave out scheme, "));
  }

  /** Proves a code that a publication brings, and refuses one that is not as its file says. */
  Code prove(ProposedCode proposed, int z, int spares) {
    DegreeTable table = proposed.table();
    PlanFormat.require(
        table.s() == s
            && table.t() == t
            && table.z() == z
            && proposed.spares() == spares
            && (scheme.equals(Schemes.AUTO) || scheme.equals(proposed.scheme())),
        "its plan differs from its file in s, t, z, spares or scheme");
    return proposed.prove();
  }
}
