package org.agecmpc.cli.explain;

import java.util.List;
import org.agecmpc.internal.message.Visible;

/** Headings with their items, wrapped for a terminal. */
final class Sections {
  private static final int WIDTH = 96;

  private final StringBuilder text = new StringBuilder();

  void add(String heading, List<String> items) {
    text.append(text.isEmpty() ? "" : "\n").append(Visible.line(heading)).append('\n');
    for (String item : items) {
      text.append("  -");
      int used = 3;
      // Names come from other parties, and must not move the cursor or start a line of their own.
      for (String word : Visible.line(item).split(" +", -1)) {
        if (used > 3 && used + 1 + word.length() > WIDTH) {
          text.append("\n   ");
          used = 3;
        }
        text.append(' ').append(word);
        used += 1 + word.length();
      }
      text.append('\n');
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
