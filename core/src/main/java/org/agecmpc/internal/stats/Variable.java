package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.CellText;

/**
 * A column as its owner knows it, where a category is one.
 *
 * @param name its name in the joint table, where no other has the same
 * @param ownName its name at its owner, or ""
 * @param column its first column in the joint table
 * @param levels none for numbers
 * @param whole whether it has no decimals
 */
record Variable(
    String name, String owner, String ownName, int column, List<String> levels, boolean whole) {
  /** The ways in which a user may spell a level, from the strictest on. */
  private static final List<BiPredicate<String, String>> SPELLINGS =
      List.of(
          String::equals,
          Variable::sameNumber,
          (a, b) -> composed(a).equalsIgnoreCase(composed(b)),
          (a, b) ->
              CellText.truth(a) != null && Objects.equals(CellText.truth(a), CellText.truth(b)));

  boolean isCategory() {
    return !levels.isEmpty();
  }

  String qualified() {
    return owner + "." + ownName;
  }

  /** The place of a level, which messages call by this role. */
  int level(String wanted, String role) {
    for (BiPredicate<String, String> same : SPELLINGS) {
      int[] found =
          IntStream.range(0, levels.size())
              .filter(level -> same.test(levels.get(level), CellText.trim(wanted)))
              .toArray();
      if (found.length == 1) {
        return found[0];
      }
    }
    throw new BadInputException(
        "%s \"%s\" is not a level of \"%s\"; choose one of \"%s\""
            .formatted(role, wanted, name, String.join("\", \"", levels)));
  }

  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private static boolean sameNumber(String a, String b) {
    try {
      return new BigDecimal(a).compareTo(new BigDecimal(b)) == 0;
    } catch (NumberFormatException e) {
      return false;
    }
  }
}
