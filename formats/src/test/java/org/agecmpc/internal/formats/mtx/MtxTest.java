package org.agecmpc.internal.formats.mtx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MtxTest {
  private static Read read(String lines) {
    return Read.text("%%MatrixMarket matrix " + lines.replace('/', '\n'), Read.DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource({
    "array real general/% note/2 2/1/2.5/-3e1/1D2, 1 -30 / 2.5 100",
    "array integer symmetric/2 2/1/2/3, 1 2 / 2 3",
    "array real skew-symmetric/3 3/1/2/3, 0 -1 -2 / 1 0 -3 / 2 3 0",
    "coordinate pattern symmetric/2 2 2/2 1/2 2, 0 1 / 1 1",
    "coordinate real general/1 2 2/1 2 0.1/1 2 0.2, 0 0.3",
    "coordinate real hermitian/2 2 1/2 1 5, 0 5 / 5 0",
    "coordinate integer general/1 1 0, 0"
  })
  void readsEachLayoutAndSymmetry(String lines, String shown) {
    assertThat(read(lines).shown()).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate complex general/1 1 1/1 1 1 1, \"complex\" is not supported",
    "coordinate real general/1000000000000 2 0, limit",
    "coordinate real general/2 2 1000000000000/1 1 1, ends after 1",
    "coordinate real general/2 2 1/0 1 1, line 3: row 0 is outside",
    "coordinate real general/2 2 1/1 1 1/2 2 1, more entries",
    "coordinate real general/2 2 1/1 1, expected a row",
    "coordinate real symmetric/2 3 0, square",
    "array integer general/1 1/1.5, not an integer",
    "array real general/1 1/1e999999999, limit",
    "array real general/2 1/1/nan, --missing zero"
  })
  void refusesWithTheLineAndCause(String lines, String cause) {
    assertThatThrownBy(() -> read(lines))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void sortsShuffledEntriesAcrossPanels() {
    Random random = new Random(3);
    long[][] expected = new long[6000][100];
    StringBuilder file = new StringBuilder("coordinate integer general/6000 100 50000");
    for (int entry = 0; entry < 50_000; entry++) {
      int row = random.nextInt(6000);
      int column = random.nextInt(100);
      int value = random.nextInt();
      expected[row][column] += value;
      file.append('/').append(row + 1).append(' ').append(column + 1).append(' ').append(value);
    }
    long[][] actual =
        read(file.toString()).rows().stream()
            .map(row -> row.stream().mapToLong(BigDecimal::longValueExact).toArray())
            .toArray(long[][]::new);
    assertThat(Arrays.deepEquals(actual, expected)).isTrue();
  }
}
