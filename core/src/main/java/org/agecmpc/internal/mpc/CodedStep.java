package org.agecmpc.internal.mpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Polynomials;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.GroupSeeds;
import org.agecmpc.internal.party.PartyId;

/**
 * The coded product of Vedadi, Keshtkarjahromi and Seferoglu, with z + 1 holders in the place of
 * both the left factor's source and the master. It opens nothing, and so leaks nothing.
 *
 * <p>Each holder codes its term of the left factor under fresh masks, so the pieces of any z
 * workers are uniform by the code's proof. Worker n adds its pieces up to F_A(αₙ), and forms H(αₙ).
 * It splits that into a term for each holder, of which z come from seeds. Any z workers lack a
 * holder, and with it a term. The holders weigh their terms by the paper's rₙ, which leaves them
 * terms of the product.
 */
final class CodedStep {
  private static final int MESSAGE_CELLS = 1 << 18;

  private final Context round;
  private final CodedMatrix matrix;
  private final DegreeTable table;
  private final StoredShares share;
  private final int[] workers;
  private final int self;
  private final Draws masks;
  private final Map<Integer, Draws> withWorker = new HashMap<>();
  private final Map<Integer, int[][]> weightsByPrime = new HashMap<>();
  private final Block piece = new Block();

  /** Agrees on a seed between each of the round's first N workers and each of the committee. */
  CodedStep(Context round, CodedProducts.Held held) {
    this.round = round;
    this.matrix = held.matrix();
    this.table = matrix.table();
    this.share = held.share();
    this.workers = Arrays.copyOf(round.members(), table.workers());
    this.self = round.self().index();
    this.masks = round.entropy().ownDraws();
    List<int[]> pairs = new ArrayList<>();
    for (int seat = 0; seat <= 2 * table.z(); seat++) {
      for (int other = seat + 1; other < workers.length; other++) {
        pairs.add(new int[] {workers[seat], workers[other]});
      }
    }
    GroupSeeds.agree(round, pairs)
        .forEach((at, draws) -> withWorker.put(pairs.get(at)[0] + pairs.get(at)[1] - self, draws));
  }

  /**
   * Multiplies in one prime.
   *
   * @param left a holder's terms of the left factor, transposed
   * @return a holder's terms of the product, and nothing at other workers
   */
  int[] run(int prime, int firstHolder, int rows, int[] left) {
    int z = table.z();
    int[] holders =
        IntStream.rangeClosed(0, z)
            .map(k -> workers[Math.floorMod(firstHolder + k, 2 * z + 1)])
            .toArray();
    Points points = matrix.points().get(prime);
    Block h = multiply(points, holders, rows, left);
    if (Committee.placeOf(self, holders) < 0) {
      handOver(points.field(), holders, h);
      return new int[0];
    }
    int[][] weights = weightsByPrime.computeIfAbsent(prime, unused -> weights(points));
    return assemble(collect(points.field(), holders, weights, h), rows);
  }

  private int[][] weights(Points points) {
    int t = table.t();
    int[] wanted =
        IntStream.range(0, t * t).map(block -> table.wanted(block / t, block % t)).toArray();
    return points.decoder(workers, table.sums(), wanted).weights();
  }

  /** H(αₙ), from a chunk of both factors' shares at a time. */
  private Block multiply(Points points, int[] holders, int rows, int[] left) {
    Field field = points.field();
    Block h = new Block(matrix.blockRows(rows), matrix.shareColumns());
    Block a = new Block();
    Block b = new Block();
    int step = Math.max(1, MESSAGE_CELLS / Math.max(h.rows(), h.columns()));
    for (int first = 0; first < matrix.shareRows(); first += step) {
      round.check();
      int depth = Math.min(step, matrix.shareRows() - first);
      a.resize(depth, h.rows()).clear();
      if (Committee.placeOf(self, holders) >= 0) {
        deal(points, coefficients(field, left, rows, first, depth), a);
      }
      for (int holder : holders) {
        if (holder != self) {
          round.receive(PartyId.worker(holder), field, piece.resize(depth, h.rows()));
          Arithmetic.addScaled(field, 1, piece.cells(), 0, a.cells(), 0, a.size());
        }
      }
      share.residues(field, first, depth, b.resize(depth, h.columns()).cells());
      Arithmetic.multiplyAdd(field, a, b, h);
    }
    return h;
  }

  /**
   * Block (i, j) of a holder's terms at i·s + j, and then the masks. Rows take turns among the s.
   */
  private int[][] coefficients(Field field, int[] left, int rows, int first, int depth) {
    int s = table.s();
    int width = matrix.blockRows(rows);
    int[][] blocks = new int[s * table.t() + table.z()][depth * width];
    for (int line = first * s; line < Math.min(matrix.rows(), (first + depth) * s); line++) {
      for (int i = 0; i * width < rows; i++) {
        System.arraycopy(
            left,
            line * rows + i * width,
            blocks[i * s + line % s],
            (line / s - first) * width,
            Math.min(width, rows - i * width));
      }
    }
    for (int k = s * table.t(); k < blocks.length; k++) {
      masks.residues(field, blocks[k], 0, depth * width);
    }
    return blocks;
  }

  private void deal(Points points, int[][] coefficients, Block own) {
    Field field = points.field();
    int[] exponents =
        IntStream.concat(
                Arrays.stream(table.dataA()).flatMapToInt(Arrays::stream),
                Arrays.stream(table.maskA()))
            .toArray();
    for (int worker : workers) {
      Block into = worker == self ? own : piece.resize(own.rows(), own.columns());
      int[] powers = Polynomials.powers(field, points.point(worker), exponents);
      Arithmetic.combine(
          field, powers, coefficients, new int[powers.length], into.cells(), 0, into.size());
      if (worker != self) {
        round.send(PartyId.worker(worker), into);
      }
    }
  }

  /** The holder that is sent a worker's term. The others draw theirs. */
  private static int taker(int worker, int[] holders) {
    return holders[worker % holders.length];
  }

  private void handOver(Field field, int[] holders, Block h) {
    int taker = taker(self, holders);
    int[] drawn = new int[Math.min(MESSAGE_CELLS, h.size())];
    for (int first = 0; first < h.size(); first += MESSAGE_CELLS) {
      int count = Math.min(MESSAGE_CELLS, h.size() - first);
      System.arraycopy(h.cells(), first, piece.resize(count, 1).cells(), 0, count);
      for (int holder : holders) {
        if (holder != taker) {
          draw(holder, field, drawn, count);
          Arithmetic.addScaled(field, -1, drawn, 0, piece.cells(), 0, count);
        }
      }
      round.send(PartyId.worker(taker), piece);
    }
  }

  private void draw(int with, Field field, int[] into, int count) {
    Objects.requireNonNull(withWorker.get(with)).residues(field, into, 0, count);
  }

  /** This holder's terms of the product's t² blocks. A holder's own H is its term of that. */
  private int[][] collect(Field field, int[] holders, int[][] weights, Block h) {
    int[][] blocks = new int[weights.length][h.size()];
    for (int first = 0; first < h.size(); first += MESSAGE_CELLS) {
      int count = Math.min(MESSAGE_CELLS, h.size() - first);
      int[] term = piece.resize(count, 1).cells();
      for (int at = 0; at < workers.length; at++) {
        int worker = workers[at];
        if (worker == self) {
          System.arraycopy(h.cells(), first, term, 0, count);
        } else if (Committee.placeOf(worker, holders) >= 0) {
          continue;
        } else if (taker(worker, holders) == self) {
          round.receive(PartyId.worker(worker), field, piece);
        } else {
          draw(worker, field, term, count);
        }
        for (int block = 0; block < blocks.length; block++) {
          Arithmetic.addScaled(field, weights[block][at], term, 0, blocks[block], first, count);
        }
      }
    }
    return blocks;
  }

  private int[] assemble(int[][] blocks, int rows) {
    if (blocks.length == 1) {
      return blocks[0];
    }
    int height = matrix.blockRows(rows);
    int width = matrix.shareColumns();
    int columns = matrix.columns();
    int[] product = new int[rows * columns];
    for (int row = 0; row < rows; row++) {
      for (int l = 0; l * width < columns; l++) {
        System.arraycopy(
            blocks[row / height * table.t() + l],
            row % height * width,
            product,
            row * columns + l * width,
            Math.min(width, columns - l * width));
      }
    }
    return product;
  }
}
