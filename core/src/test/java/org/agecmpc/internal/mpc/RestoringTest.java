package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Masks;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestoringTest {
  private static final int COLUMNS = 8;
  private static final int KEYS = 2;

  /** Two messages of cells, and two of keys. */
  private static final int ROWS =
      Math.max(Restoring.MESSAGE_CELLS / COLUMNS, Restoring.MESSAGE_KEYS) + 64;

  /**
   * Shares on polynomials that the test evaluates itself. A prime that comes twice has the same
   * ones.
   */
  private record Table(
      Basis basis, Map<List<Integer>, int[]> knownCells, Map<List<Integer>, byte[]> knownKeys) {
    Table(Basis basis) {
      this(basis, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
    }

    int[] cells(int prime, int worker) {
      return knownCells.computeIfAbsent(
          List.of(prime, worker), unused -> evaluateCells(prime, worker));
    }

    byte[] key(int key, int worker) {
      return knownKeys.computeIfAbsent(List.of(key, worker), unused -> evaluateKey(key, worker));
    }

    private int[] evaluateCells(int prime, int worker) {
      Random random = new Random(prime);
      int[] cells = new int[ROWS * COLUMNS];
      for (int at = 0; at < cells.length; at++) {
        long value = 0;
        for (int k = 0; k <= basis.z(); k++) {
          value = (value * (worker + 1) + random.nextInt(prime)) % prime;
        }
        cells[at] = (int) (value > prime / 2 ? value - prime : value);
      }
      return cells;
    }

    private byte[] evaluateKey(int key, int worker) {
      Random random = new Random(key);
      byte[] shares = new byte[ROWS * 16];
      for (int at = 0; at < shares.length; at++) {
        int value = 0;
        for (int k = 0; k <= basis.z(); k++) {
          value = times(value, worker + 1) ^ random.nextInt(256);
        }
        shares[at] = (byte) value;
      }
      return shares;
    }

    private static int times(int a, int b) {
      return b == 0 ? 0 : (b % 2 * a) ^ times((a << 1) ^ (a >> 7) * 0x11b, b >> 1);
    }

    /** The worker's cells in each prime, and then its keys' bytes. */
    int[] all(int worker) {
      Collected all = new Collected();
      basis
          .fields()
          .forEach(field -> all.residues(Block.over(cells(field.prime(), worker), ROWS, COLUMNS)));
      IntStream.range(0, KEYS).forEach(key -> all.keys(key(key, worker), ROWS * 16));
      return all.values.build().toArray();
    }

    Trials<int[]> restore(List<Integer> holders, int lost) {
      Restoring restoring = new Restoring(basis, holders, lost, ROWS, COLUMNS, KEYS);
      return new Trials<>(
          (entropy, tap) ->
              new MemoryCarrier(restoring.holderArray(), entropy, tap)
                  .run(
                      context -> give(restoring, context),
                      context -> {
                        Collected taken = new Collected();
                        restoring.take(context, taken);
                        return taken.values.build().toArray();
                      }));
    }

    private void give(Restoring restoring, Context context) {
      int self = context.self().index();
      restoring.give(
          context,
          StoredShares.of(
              ROWS,
              COLUMNS,
              (field, first, rows, into) ->
                  System.arraycopy(
                      cells(field.prime(), self), first * COLUMNS, into, 0, rows * COLUMNS)),
          IntStream.range(0, KEYS)
              .<KeyShares>mapToObj(
                  key ->
                      (first, rows, into) ->
                          System.arraycopy(key(key, self), first * 16, into, 0, rows * 16))
              .toList());
    }
  }

  private static final class Collected implements Restoring.Sink {
    final IntStream.Builder values = IntStream.builder();

    @Override
    public void residues(Block rows) {
      Arrays.stream(rows.cells(), 0, rows.size()).forEach(values);
    }

    @Override
    public void keys(byte[] shares, int length) {
      IntStream.range(0, length).forEach(at -> values.add(shares[at]));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theLostWorkerGetsItsShareAndNoCoalitionLearnsMore(int z) {
    Table table = new Table(Watched.withTwinPrimes(z).basis());
    List<Integer> holders = IntStream.rangeClosed(0, z).map(k -> 2 * k).boxed().toList();
    Trials<int[]> trials = table.restore(holders, 1);
    assertThat(Arrays.equals(trials.first().result(), table.all(1))).isTrue();

    int all = holders.stream().mapToInt(holder -> 1 << holder).sum();
    for (int honest : holders) {
      assertThat(trials.first().recording().viewOf(new Coalition(all ^ (1 << honest), false)))
          .as("what z holders get beside seeds")
          .isEmpty();
      for (int second : holders.subList(holders.indexOf(honest) + 1, holders.size())) {
        Masks masks =
            trials.masks(new Coalition(all ^ (1 << honest) ^ (1 << second), true), Stream::of);
        assertThat(masks.isEmpty()).isFalse();
        masks.assertUniformBut(1);
      }
    }
  }

  @Test
  void takesOnlyZPlusOneOtherWorkersOfTheTable() {
    Basis basis = Watched.in(2, 65521).basis();
    for (List<Integer> holders :
        List.of(
            List.of(0, 2),
            List.of(0, 2, 2),
            List.of(0, 1, 2),
            List.of(0, 2, 5),
            List.of(-1, 0, 2),
            List.of(2, 0, 3),
            List.of(0, 2, 3, 4))) {
      assertThatThrownBy(() -> new Restoring(basis, holders, 1, 1, 1, 1))
          .isInstanceOf(RefusedException.class);
    }
    assertThatThrownBy(() -> new Restoring(basis, List.of(0, 1, 2), 5, 1, 1, 0))
        .isInstanceOf(RefusedException.class);
  }
}
