package org.agecmpc.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Step;

/** Records the operands that each worker got for the first prime and chunk of the first product. */
final class Trace implements Observer {
  private final Path directory;
  private final Field field;
  private final Step step;
  private final Map<String, Block> sums = new HashMap<>();

  Trace(Plan plan, Path directory) {
    if (plan.steps().isEmpty()) {
      throw new BadInputException(
          "--trace shows a product's operands, and this expression has no product");
    }
    this.directory = directory;
    this.field = plan.points().get(0).field();
    this.step = plan.steps().get(0);
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new BadInputException("--trace " + directory + ": cannot create this directory", e);
    }
    String json = Json.write(PlanJson.describe(plan.code(), plan.points()));
    OutputFile.write(directory.resolve("plan.json"), json.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void message(
      PartyId from, PartyId to, Sharing sharing, int prime, int firstRow, Block piece) {
    boolean left = sharing.id() == step.left().id();
    if (prime == 0 && firstRow == 0 && (left || sharing.id() == step.right().id())) {
      // The worker computes aᵀb; the file holds aᵀ, so that it is a @ b in NumPy.
      add(
          (left ? "a-" : "b-") + (to.index() + 1) + ".npy",
          sharing,
          from,
          piece,
          left && !step.entrywise());
    }
  }

  /** The first product's pieces all come from sources, in their order. The last one ends a file. */
  private synchronized void add(
      String file, Sharing sharing, PartyId from, Block piece, boolean transpose) {
    Block sum = sums.computeIfAbsent(file, unused -> new Block(piece.rows(), piece.columns()));
    Arithmetic.addScaled(field, 1, piece, sum, 0, 0);
    if (from.index() == Collections.max(sharing.sources())) {
      Tables.write(new Residues(field, sum, transpose), directory.resolve(file), false);
      sums.remove(file);
    }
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
