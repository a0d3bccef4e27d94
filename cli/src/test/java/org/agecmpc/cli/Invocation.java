package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;

/** One run of the command in this JVM, with what it printed. */
record Invocation(int exit, String out, String err) {
  static final Path DATA = Path.of(System.getProperty("shared.dir"), "data");
  static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  /** Runs the words of a line, followed by arguments that may hold spaces. */
  static Invocation cmpc(String line, Object... more) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    ByteArrayOutputStream warned = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(warned, true, StandardCharsets.UTF_8));
    try {
      int exit =
          Main.run(
              Stream.concat(Stream.of(line.split(" ")), Stream.of(more).map(String::valueOf))
                  .toArray(String[]::new));
      return new Invocation(
          exit, printed.toString(StandardCharsets.UTF_8), warned.toString(StandardCharsets.UTF_8));
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  JsonNode json() throws IOException {
    return JSON.readTree(out);
  }

  /** The numbers of a successful run without labels. */
  BigDecimal[][] cells() {
    assertThat(exit).as(err).isZero();
    return out.lines()
        .map(line -> Stream.of(line.split(",")).map(BigDecimal::new).toArray(BigDecimal[]::new))
        .toArray(BigDecimal[][]::new);
  }
}
