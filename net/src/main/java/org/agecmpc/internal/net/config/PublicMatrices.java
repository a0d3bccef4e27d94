package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.Matrix;

/** The sections [public.NAME] of a job or a query. */
final class PublicMatrices {
  private PublicMatrices() {}

  static Map<String, Matrix> parse(Toml root) {
    Map<String, Matrix> matrices = new TreeMap<>();
    for (Map.Entry<String, Toml> entry : new TreeMap<>(root.sections("public")).entrySet()) {
      Toml section = entry.getValue();
      section.allow("values");
      List<?> rows = section.value("values") instanceof List<?> list ? list : List.of();
      int width = !rows.isEmpty() && rows.get(0) instanceof List<?> first ? first.size() : 0;
      if (width == 0
          || !rows.stream().allMatch(row -> row instanceof List<?> all && all.size() == width)) {
        throw section.fault("values", "must be rows of equal length, such as [[1, 2], [3, 4.5]]");
      }
      BigDecimal[][] cells = new BigDecimal[rows.size()][width];
      for (int row = 0; row < cells.length; row++) {
        List<?> values = (List<?>) rows.get(row);
        Arrays.setAll(cells[row], column -> section.asNumber("values", values.get(column)));
      }
      matrices.put(entry.getKey(), Matrix.of(cells));
    }
    return matrices;
  }

  /** Their keys and values, in one form for each meaning. */
  static Map<String, String> settings(Map<String, Matrix> matrices) {
    Map<String, String> settings = new LinkedHashMap<>();
    new TreeMap<>(matrices)
        .forEach(
            (name, matrix) ->
                settings.put(
                    "public." + JobFile.bare(name) + ".values",
                    Arrays.stream(matrix.toArray())
                        .map(row -> Arrays.stream(row).map(JobFile::number).toList())
                        .toList()
                        .toString()));
    return settings;
  }
}
