package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;

/** A job of seeded integer inputs A and B in files, and its result in plain arithmetic. */
@SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
record Sample(Path job, Path fileA, Path fileB, long[][] a, long[][] b) {
  static Sample write(Path directory, String name, String settings, int rows, int columns)
      throws IOException {
    Random random = new Random(name.hashCode());
    Supplier<long[][]> cells =
        () ->
            Stream.generate(() -> random.longs(columns, -9999, 10_000).toArray())
                .limit(rows)
                .toArray(long[][]::new);
    Sample sample =
        new Sample(
            directory.resolve(name + ".toml"),
            directory.resolve(name + "-a.csv"),
            directory.resolve(name + "-b.csv"),
            cells.get(),
            cells.get());
    String shape = ", rows = " + rows + ", columns = " + columns + ", bound = 10000}\n";
    Files.writeString(
        sample.job,
        "name = '"
            + name
            + "'\n"
            + (settings.contains("compute") ? "" : "compute = \"A'*B\"\n")
            + settings.replace("; ", "\n")
            + "\ninputs.A = {source = 'a'"
            + shape
            + "inputs.B = {source = 'b'"
            + shape);
    Files.writeString(sample.fileA, csv(sample.a));
    Files.writeString(sample.fileB, csv(sample.b));
    return sample;
  }

  static String csv(long[][] cells) {
    return Stream.of(cells)
        .map(row -> Arrays.toString(row).replaceAll("[\\[\\] ]", "") + "\n")
        .collect(Collectors.joining());
  }

  /** xᵀy. */
  static long[][] product(long[][] x, long[][] y) {
    long[][] product = new long[x[0].length][y[0].length];
    for (int i = 0; i < product.length; i++) {
      for (int j = 0; j < product[i].length; j++) {
        for (int k = 0; k < x.length; k++) {
          product[i][j] += x[k][i] * y[k][j];
        }
      }
    }
    return product;
  }

  void submit(Processes cluster) {
    for (String source : List.of("a", "b")) {
      Invocation submit =
          cluster.call(source, "submit", job, source.equals("a") ? fileA : fileB, "--timeout", 120);
      assertThat(submit.exit()).as(submit.err()).isZero();
    }
  }

  void assertCollects(Processes cluster) {
    Invocation collect = cluster.call("master", "collect", job, "--timeout", 120);
    assertThat(collect.exit()).as(collect.err()).isZero();
    assertIsResult(Matrix.of(collect.cells()));
  }

  void assertIsResult(Matrix result) {
    long[][] expected = product(a, b);
    assertThat(result.rows()).isEqualTo(expected.length);
    for (int i = 0; i < expected.length; i++) {
      int row = i;
      assertThat(
              IntStream.range(0, result.columns())
                  .mapToLong(j -> result.get(row, j).longValueExact())
                  .toArray())
          .isEqualTo(expected[i]);
    }
  }
}
