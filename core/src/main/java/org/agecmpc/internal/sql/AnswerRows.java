package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.QueryResult;
import org.agecmpc.internal.message.JavaWording;
import org.jspecify.annotations.Nullable;

/** An answer as the API gives it. */
public record AnswerRows(Answer answer) implements QueryResult {
  @Override
  public List<String> columns() {
    return List.copyOf(answer.columns());
  }

  @Override
  public List<List<@Nullable Object>> rows() {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (List<Optional<Object>> row : answer.rows()) {
      List<@Nullable Object> cells = new ArrayList<>();
      row.forEach(cell -> cells.add(cell.orElse(null)));
      rows.add(Collections.unmodifiableList(cells));
    }
    return List.copyOf(rows);
  }

  @Override
  public @Nullable Object get(int row, String column) {
    List<String> names = answer.columns();
    int[] found =
        IntStream.range(0, names.size())
            .filter(at -> names.get(at).equalsIgnoreCase(column))
            .toArray();
    if (found.length != 1) {
      throw new BadInputException(
          "the result has %s column \"%s\"; its columns are %s"
              .formatted(
                  found.length == 0 ? "no" : "more than one", column, String.join(", ", names)));
    }
    return answer.rows().get(row).get(found[0]).orElse(null);
  }

  @Override
  public List<String> notes() {
    return answer.notes().stream().map(new JavaWording()::apply).toList();
  }

  @Override
  public String toString() {
    return "QueryResult[" + answer.rows().size() + "x" + answer.columns().size() + "]";
  }
}
