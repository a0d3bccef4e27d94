package org.agecmpc.internal.local;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.query.Noise;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.files.OwnTables;

/** Seeded runs of one query with noise, in which some workers may add none. */
final class NoisyRuns implements AutoCloseable {
  static final Set<Integer> ALL_OF_THREE = Set.of(0, 1, 2);

  final LocalTables local;
  private final OwnTables own;

  NoisyRuns(String sql, String epsilon, Map<String, Matrix> tables, int z, int minCount) {
    this(sql, epsilon, tables, z, minCount, name -> Privacy.NONE);
  }

  NoisyRuns(
      String sql,
      String epsilon,
      Map<String, Matrix> tables,
      int z,
      int minCount,
      Function<String, Privacy> privacy) {
    Task.Query task = Task.Query.of(sql, Optional.of(epsilon));
    Map<String, Matrix> named = new ConcurrentHashMap<>(tables);
    named.keySet().retainAll(task.source().tables());
    own =
        OwnTables.read(
            task.source(),
            task.needs(),
            MatrixTables.of(named, Options.defaults()),
            Map.of(),
            OptionalInt.empty());
    local = new LocalTables(task, own.tables(), z, minCount, name -> 1, privacy);
  }

  Noise noise() {
    return ((Summary.Tabulation) local.query().protocol().query().summary()).noise().orElseThrow();
  }

  Answer run(int seed, Set<Integer> silent) {
    Map<PartyId, Entropy> all = new ConcurrentHashMap<>();
    return local
        .run(
            Observer.NONE,
            party ->
                all.computeIfAbsent(
                    party,
                    unused ->
                        new Seeded(
                            new Random(1_000_003L * seed + party.toString().hashCode()),
                            silent.stream().map(PartyId::worker).anyMatch(party::equals))))
        .outcome()
        .as(Answer.class);
  }

  static double[] column(Answer answer, String name) {
    int at = answer.columns().indexOf(name);
    return answer.rows().stream()
        .mapToDouble(row -> ((BigDecimal) row.get(at).orElseThrow()).doubleValue())
        .toArray();
  }

  static Matrix table(List<Object[]> rows, String... names) {
    return Matrix.ofCells(rows.toArray(Object[][]::new)).withColumnNames(names);
  }

  @Override
  public void close() {
    own.close();
  }

  /** A silent worker's samplers, which read a long at a time, all get one stream, and cancel. */
  private record Seeded(Random random, boolean silent) implements Entropy {
    @Override
    public byte[] freshSeed() {
      byte[] seed = new byte[KeyStream.SEED_BYTES];
      random.nextBytes(seed);
      return seed;
    }

    @Override
    public KeyStream expand(byte[] seed) {
      return KeyStream.of(seed);
    }

    @Override
    public Draws ownDraws() {
      KeyStream real = expand(freshSeed());
      KeyStream same = expand(new byte[KeyStream.SEED_BYTES]);
      return new Draws(
          new KeyStream() {
            @Override
            public void residues(Field field, long stream, long at, int[] out, int from, int size) {
              real.residues(field, stream, at, out, from, size);
            }

            @Override
            public void bytes(long stream, long at, byte[] out, int from, int size) {
              real.bytes(stream, at, out, from, size);
              if (silent && size == Long.BYTES) {
                same.bytes(stream, at, out, from, size);
              }
            }
          });
    }
  }
}
