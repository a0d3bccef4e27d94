package org.agecmpc.internal.sql;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.relation.RowValue;

/** Functions of text. Its levels are public, so all of them run in the clear. */
final class Texts {
  private Texts() {}

  static Datum map(String name, Datum text, UnaryOperator<String> function) {
    return Functions.strictly(
        List.of(text.asText().require(name, Datum.Kind.TEXT)),
        all -> Datum.constant(function.apply(of(all.get(0)))));
  }

  static Datum like(List<Datum> operands, boolean anyCase, Site site) {
    Datum text = operands.get(0).asText().require("LIKE", Datum.Kind.TEXT);
    Datum pattern = operands.get(1).require("LIKE", Datum.Kind.TEXT);
    Function<Datum, int[]> letters =
        one ->
            of(one)
                .codePoints()
                .map(letter -> anyCase ? Character.toLowerCase(letter) : letter)
                .toArray();
    Datum like =
        Functions.strictly(
            List.of(text, pattern),
            both ->
                Datum.constant(matches(letters.apply(both.get(0)), letters.apply(both.get(1)))));
    if (!text.isConstant() && like.is(true).equals(RowValue.ZERO)) {
      site.warnings()
          .accept(
              "no level is like this pattern, so it matches nothing; the levels are "
                  + Comparisons.list(text.rawLevels()));
    }
    return like;
  }

  private static String of(Datum constant) {
    return constant.constantOf(String.class).orElseThrow();
  }

  /** Not by a regular expression, which many percent signs would make exponential. */
  private static boolean matches(int[] text, int[] pattern) {
    BitSet ends = new BitSet();
    ends.set(0);
    for (int symbol : pattern) {
      BitSet next = new BitSet();
      if (symbol != '%') {
        ends.stream()
            .filter(at -> at < text.length && (symbol == '_' || symbol == text[at]))
            .forEach(at -> next.set(at + 1));
      } else if (!ends.isEmpty()) {
        next.set(ends.nextSetBit(0), text.length + 1);
      }
      ends = next;
    }
    return ends.get(text.length);
  }
}
