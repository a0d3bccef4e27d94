package org.agecmpc.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.local.Party;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Step;

/** Records the operands that each worker got for the first prime and chunk of the first product. */
final class Trace implements Observer {
  private final Plan plan;
  private final Path directory;
  private final Field field;
  private final Step step;
  private final Map<String, long[][]> shares = new TreeMap<>();

  Trace(Plan plan, Path directory) {
    if (plan.steps().isEmpty()) {
      throw new BadInputException(
          "--trace shows a product's operands, and this expression has no product");
    }
    this.plan = plan;
    this.directory = directory;
    this.field = plan.points().get(0).field();
    this.step = plan.steps().get(0);
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new BadInputException("--trace " + directory + ": cannot create this directory", e);
    }
    OutputFile.checkWritable(directory.resolve("plan.json"));
  }

  @Override
  public void message(Party from, Party to, Sharing sharing, int prime, int firstRow, Block piece) {
    boolean left = sharing.id() == step.left().id();
    if (prime == 0 && firstRow == 0 && (left || sharing.id() == step.right().id())) {
      // The worker computes aᵀb; the file holds aᵀ, so that it is a @ b in NumPy.
      add((left ? "a-" : "b-") + (to.index() + 1) + ".npy", piece, left && !step.entrywise());
    }
  }

  private synchronized void add(String file, Block piece, boolean transpose) {
    int rows = transpose ? piece.columns() : piece.rows();
    long[][] sum = shares.computeIfAbsent(file, unused -> new long[rows][piece.size() / rows]);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < sum[i].length; j++) {
        int cell = piece.cells()[transpose ? j * rows + i : i * sum[i].length + j];
        sum[i][j] = field.unsigned((int) sum[i][j] + cell);
      }
    }
  }

  synchronized void write() {
    shares.forEach((file, cells) -> Tables.write(Matrix.of(cells), directory.resolve(file), false));
    String json = Json.write(PlanJson.describe(plan.code(), plan.points()));
    OutputFile.write(directory.resolve("plan.json"), json.getBytes(StandardCharsets.UTF_8));
  }
}
