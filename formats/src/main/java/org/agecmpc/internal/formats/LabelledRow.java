package org.agecmpc.internal.formats;

import java.util.List;

/**
 * A row of a result that no matrix can hold. A header is a row of labels alone.
 *
 * @param numbers decimals as text; an empty one is a cell without a value
 */
public record LabelledRow(List<String> labels, List<String> numbers) {
  public LabelledRow {
    labels = List.copyOf(labels);
    numbers = List.copyOf(numbers);
  }
}
