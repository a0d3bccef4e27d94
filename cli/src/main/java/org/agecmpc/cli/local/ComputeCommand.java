package org.agecmpc.cli.local;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.cli.input.ColumnFlags;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.table.plain.StoredTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc compute}: any expression of any number of files. */
@Command(
    name = "compute",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Compute an expression of several tables; intermediate results stay secret.",
      "Operators: ' (transpose), *, ^k, +, -, .* and .^k (element-wise), numbers, [A, B] and"
          + " [A; B] (stacking), ones(r,c), eye(n), relu(A), round(A,D), argmax(A) and the comparisons <, <=, >, >=, == and !=. A single row is added to every row.",
      LocalRun.NOTICE
    })
public final class ComputeCommand implements Runnable {
  @Parameters(index = "0", paramLabel = "EXPRESSION", description = "Such as \"A'*B + C'*D\".")
  String expression;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "NAME=FILE",
      description = "The private inputs: tables, or data sets as in A=@NAME.")
  List<String> privateInputs;

  @Option(
      names = "--public",
      paramLabel = "NAME=FILE",
      description = "A matrix that everyone may know.")
  List<String> publicInputs = new ArrayList<>();

  @Mixin ColumnFlags columns;
  @Mixin LocalRun local;

  @Override
  public void run() {
    List<String> all = new ArrayList<>(files(privateInputs).values());
    all.addAll(files(publicInputs).values());
    boolean asks = local.asksCluster(all);
    Map<String, Matrix> known = new LinkedHashMap<>();
    for (Map.Entry<String, String> input : files(publicInputs).entrySet()) {
      if (asks && input.getValue().startsWith("@")) {
        throw new BadInputException(
            "a data set is never public; leave out the --public before "
                + input.getKey()
                + "="
                + input.getValue());
      }
      known.put(input.getKey(), readPublic(input.getValue()));
    }
    Map<String, Inputs.Request> requests = columns.requests(files(privateInputs), local.tables);
    if (asks) {
      local.ask(expression, requests, known);
      return;
    }
    try (Inputs inputs = local.read(requests)) {
      local.run(expression, inputs, known);
    }
  }

  private Matrix readPublic(String file) {
    ReadOptions options = local.tables.read.options(file);
    // A public matrix has no row to spare, so --missing drop leaves it whole.
    Inputs.Request request =
        new Inputs.Request(file, options.withMissingAsZero(options.missingAsZero()));
    try (StoredTable table = Inputs.read(request, OptionalInt.empty())) {
      if ((long) table.rows() * table.declare("").columns().size() > Circuit.MAX_PUBLIC_CELLS) {
        throw new BadInputException(
            file
                + " has more than "
                + Circuit.MAX_PUBLIC_CELLS
                + " cells, the limit for a public matrix; pass it as a private input");
      }
      if (table.isRounded()) {
        throw new BadInputException(
            file
                + " holds binary floats that would be rounded; save a public matrix as decimal text");
      }
      return table.toMatrix();
    }
  }

  private static Map<String, String> files(List<String> bindings) {
    Map<String, String> files = new LinkedHashMap<>();
    for (String binding : bindings) {
      int equals = binding.indexOf('=');
      if (equals < 1 || equals == binding.length() - 1) {
        throw new BadInputException("\"" + binding + "\" should be NAME=FILE, such as A=a.csv");
      }
      String name = binding.substring(0, equals);
      if (files.put(name, binding.substring(equals + 1)) != null) {
        throw new BadInputException("two inputs are named " + name + "; rename one");
      }
    }
    return files;
  }
}
