package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;

/** A join on the memory carrier, and the plain hash join that it must equal. */
final class JoinRun {
  final List<KeyedTable> owners;
  final Basis basis;
  int[] members;
  OptionalInt repeating = OptionalInt.empty();
  int minCount = 1;
  boolean secretOrder;
  int maxCells = ColumnRun.MAX_CELLS;
  Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

  JoinRun(int z, List<KeyedTable> owners) {
    this.owners = owners;
    int[] points = IntStream.range(0, 2 * z + 3).map(n -> 3 * n + 2).toArray();
    basis =
        new Basis(
            z, Stream.of(4194301, 65521).map(p -> Points.reducing(new Field(p), points)).toList());
    members = IntStream.range(0, 2 * z + 1).toArray();
  }

  /** Returns the joined rows, which each z + 1 neighbouring workers must give in each prime. */
  List<List<Integer>> run(Function<PartyId, Entropy> entropy, Tap tap) {
    InnerJoin join = new InnerJoin(repeating, minCount, secretOrder, "the likely cause");
    Map<Integer, List<AtRest>> held = new ConcurrentHashMap<>();
    List<Spills> open = new CopyOnWriteArrayList<>();
    try {
      int rows =
          new MemoryCarrier(members, entropy, tap)
              .run(
                  context -> {
                    int self = context.self().index();
                    Evaluator evaluator =
                        new Evaluator(context, basis, new Transcript(SharedRound.ANYTHING));
                    Spills spills = new Spills(basis, scratch);
                    open.add(spills);
                    List<InnerJoin.Side> sides =
                        owners.stream().map(owner -> owner.side(evaluator, self)).toList();
                    held.put(self, join.run(evaluator, sides, spills, maxCells));
                  },
                  context -> join.matchedRows(new MasterSide(context, basis)));
      assertThat(held.values().stream().flatMap(List::stream))
          .allMatch(table -> table.rows() == rows);
      List<List<List<Integer>>> versions = new ArrayList<>();
      for (Points points : basis.points()) {
        for (int first = 0; first <= basis.z(); first++) {
          int[] workers = Arrays.copyOfRange(members, first, first + basis.z() + 1);
          versions.add(reconstruct(held, points, workers, rows));
        }
      }
      assertThat(versions.stream().allMatch(versions.get(0)::equals)).as("degree z").isTrue();
      return versions.get(0);
    } finally {
      open.forEach(Spills::close);
    }
  }

  private List<List<Integer>> reconstruct(
      Map<Integer, List<AtRest>> held, Points points, int[] workers, int rows) {
    Field field = points.field();
    List<List<Integer>> joined =
        Stream.<List<Integer>>generate(ArrayList::new).limit(rows).toList();
    for (int input = 0; input < owners.size(); input++) {
      int columns = (int) owners.get(input).values(0).count();
      long[] sums = new long[rows * columns];
      int[] shares = new int[sums.length];
      for (int worker : workers) {
        long weight = weight(points, workers, worker);
        StoredShares table = held.get(worker).get(input).shares();
        for (int[] part : new int[][] {{0, rows / 3}, {rows / 3, rows - rows / 3}}) {
          table.residues(field, part[0], part[1], shares);
          for (int i = 0; i < part[1] * columns; i++) {
            sums[part[0] * columns + i] += weight * shares[i];
          }
        }
      }
      for (int i = 0; i < sums.length; i++) {
        joined.get(i / columns).add(field.reduce(sums[i]));
      }
    }
    return joined;
  }

  /** Lagrange's, for the value at zero. */
  private static long weight(Points points, int[] workers, int worker) {
    BigInteger prime = BigInteger.valueOf(points.field().prime());
    BigInteger own = BigInteger.valueOf(points.point(worker));
    return Arrays.stream(workers)
        .filter(other -> other != worker)
        .mapToObj(other -> BigInteger.valueOf(points.point(other)))
        .map(x -> x.multiply(x.subtract(own).modInverse(prime)))
        .reduce(BigInteger.ONE, BigInteger::multiply)
        .mod(prime)
        .longValueExact();
  }

  List<List<Integer>> plainJoin() {
    List<Map<Long, Integer>> byKey = new ArrayList<>();
    for (KeyedTable owner : owners) {
      Map<Long, Integer> rows = new HashMap<>();
      IntStream.range(0, owner.keys.length).forEach(r -> rows.put(owner.keys[r], r));
      byKey.add(rows);
    }
    KeyedTable outer = owners.get(repeating.orElse(owners.size() - 1));
    List<List<Integer>> joined = new ArrayList<>();
    for (int row = 0; row < outer.keys.length; row++) {
      long key = outer.keys[row];
      if (byKey.stream().allMatch(rows -> rows.containsKey(key))) {
        List<Integer> cells = new ArrayList<>();
        for (int k = 0; k < owners.size(); k++) {
          KeyedTable owner = owners.get(k);
          owner.values(owner.equals(outer) ? row : byKey.get(k).get(key)).forEach(cells::add);
        }
        joined.add(cells);
      }
    }
    return joined;
  }
}
