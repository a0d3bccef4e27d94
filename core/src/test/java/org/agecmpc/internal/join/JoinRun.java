package org.agecmpc.internal.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Shamir;

/** A join on the memory carrier, and the plain hash join that it must equal. */
final class JoinRun {
  final List<Owner> owners;
  final Basis basis;
  int[] members;
  OptionalInt repeating = OptionalInt.empty();
  int minCount = 1;
  RowOrder order = RowOrder.OF_TAGS;

  JoinRun(int z, List<Owner> owners) {
    this.owners = owners;
    int[] points = IntStream.range(0, 2 * z + 3).map(n -> 3 * n + 2).toArray();
    basis =
        new Basis(
            z, Stream.of(4194301, 65521).map(p -> Points.reducing(new Field(p), points)).toList());
    members = IntStream.range(0, 2 * z + 1).toArray();
  }

  List<Declaration> declared() {
    return owners.stream().map(owner -> owner.declaration).toList();
  }

  List<Secret> tables(Context context) {
    return owners.stream().map(owner -> owner.table(basis, context.self().index())).toList();
  }

  List<KeyShares> keys(Context context) {
    return owners.stream().map(o -> o.keyShares(basis.z(), context.self().index())).toList();
  }

  JoinedRows work(Context context) {
    return Join.work(
        new Shamir(context, basis),
        declared(),
        tables(context),
        keys(context),
        repeating,
        minCount,
        order,
        Path.of(System.getProperty("java.io.tmpdir")));
  }

  List<List<Integer>> run(Function<PartyId, Entropy> entropy, Tap tap) {
    return run(entropy, tap, this::work);
  }

  /** Returns the joined rows, which each z + 1 neighbouring workers must give in each prime. */
  List<List<Integer>> run(
      Function<PartyId, Entropy> entropy, Tap tap, Function<Context, JoinedRows> work) {
    Map<Integer, JoinedRows> held = new ConcurrentHashMap<>();
    try {
      int rows =
          new MemoryCarrier(members, entropy, tap)
              .run(
                  context -> held.put(context.self().index(), work.apply(context)),
                  context -> Join.lead(context, minCount, List.of()));
      assertThat(held.values()).allMatch(joined -> joined.rows() == rows);
      List<List<List<Integer>>> versions = new ArrayList<>();
      for (int prime = 0; prime < basis.primes(); prime++) {
        for (int first = 0; first <= basis.z(); first++) {
          int[] workers = Arrays.copyOfRange(members, first, first + basis.z() + 1);
          versions.add(reconstruct(held, prime, workers, rows));
        }
      }
      assertThat(versions.stream().allMatch(versions.get(0)::equals)).as("degree z").isTrue();
      return versions.get(0);
    } finally {
      held.values().forEach(JoinedRows::close);
    }
  }

  private List<List<Integer>> reconstruct(
      Map<Integer, JoinedRows> held, int prime, int[] workers, int rows) {
    Field field = basis.field(prime);
    int[] weights = basis.weights(prime, workers);
    List<List<Integer>> joined =
        Stream.<List<Integer>>generate(ArrayList::new).limit(rows).toList();
    for (int input = 0; input < owners.size(); input++) {
      int columns = owners.get(input).declaration.columns().size();
      long[] sums = new long[rows * columns];
      int[] shares = new int[sums.length];
      for (int k = 0; k < workers.length; k++) {
        Secret table = held.get(workers[k]).tables().get(input);
        for (int[] part : new int[][] {{0, rows / 3}, {rows / 3, rows - rows / 3}}) {
          table.residues(field, part[0], part[1], shares);
          for (int i = 0; i < part[1] * columns; i++) {
            sums[part[0] * columns + i] += (long) weights[k] * shares[i];
          }
        }
      }
      for (int i = 0; i < sums.length; i++) {
        joined.get(i / columns).add(field.reduce(sums[i]));
      }
    }
    return joined;
  }

  List<List<Integer>> plainJoin() {
    List<Map<Long, int[]>> byKey = new ArrayList<>();
    for (Owner owner : owners) {
      Map<Long, int[]> rows = new HashMap<>();
      IntStream.range(0, owner.keys.length).forEach(r -> rows.put(owner.keys[r], owner.cells[r]));
      byKey.add(rows);
    }
    Owner outer = owners.get(repeating.orElse(owners.size() - 1));
    List<List<Integer>> joined = new ArrayList<>();
    for (int row = 0; row < outer.keys.length; row++) {
      long key = outer.keys[row];
      if (byKey.stream().allMatch(rows -> rows.containsKey(key))) {
        List<Integer> cells = new ArrayList<>();
        for (int k = 0; k < owners.size(); k++) {
          Arrays.stream(owners.get(k).equals(outer) ? outer.cells[row] : byKey.get(k).get(key))
              .forEach(cells::add);
        }
        joined.add(cells);
      }
    }
    return joined;
  }
}
