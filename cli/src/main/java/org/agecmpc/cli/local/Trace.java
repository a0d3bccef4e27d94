package org.agecmpc.cli.local;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.cli.planning.PlanJson;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.local.Observer;

/** Records the operands that each worker got for the first prime and chunk of the first product. */
final class Trace implements Observer {
  private final Path directory;
  private final Field field;
  private final Step step;

  Trace(Plan plan, Path directory) {
    if (plan.steps().isEmpty()) {
      throw new BadInputException(
          "--trace shows a product's operands, and this job has no coded product");
    }
    this.directory = directory;
    this.field = plan.points().get(0).field();
    this.step = plan.steps().get(0);
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new BadInputException("--trace " + directory + ": cannot create this directory", e);
    }
    String json = Json.write(PlanJson.describe(plan.code(), plan.code().name(), plan.points()));
    OutputFile.write(directory.resolve("plan.json"), json.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void operands(
      int worker, Step product, Prime prime, int firstRow, Block left, Block right) {
    if (product.index() == step.index() && prime.index() == 0 && firstRow == 0) {
      // The worker computes aᵀb; the file holds aᵀ, so that it is a @ b in NumPy.
      write("a-" + (worker + 1), new Residues(field, left, !step.entrywise()));
      write("b-" + (worker + 1), new Residues(field, right, false));
    }
  }

  private synchronized void write(String name, Matrix share) {
    Tables.write(share, directory.resolve(name + ".npy"), false);
  }

  /** A block as integers from 0 to p−1. */
  private record Residues(Field field, Block block, boolean transposed) implements Matrix {
    @Override
    public int rows() {
      return transposed ? block.columns() : block.rows();
    }

    @Override
    public int columns() {
      return transposed ? block.rows() : block.columns();
    }

    @Override
    public BigDecimal get(int row, int column) {
      int cell = transposed ? column * rows() + row : row * columns() + column;
      return BigDecimal.valueOf(field.unsigned(block.cells()[cell]));
    }
  }
}
