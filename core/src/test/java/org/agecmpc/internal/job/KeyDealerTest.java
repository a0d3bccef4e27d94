package org.agecmpc.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.protocol.Source;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.MatrixInputs;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.SeededEntropy;
import org.agecmpc.internal.party.Span;
import org.agecmpc.internal.table.plain.Secret;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyDealerTest {
  private static final int CHUNK = 16;
  private static final int CHUNKS = 2;
  private static final int KEYS = 2;

  /**
   * Keys cancel between two uploads of one table. Each byte of what is left is a sample, so z
   * shares are uniform if their bits, as vectors of such samples, are linearly independent.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void anyZSharesOfTheKeysAreUniformInEachChunkOfEachKey(int z) {
    Matrix table =
        Matrix.of(new long[CHUNKS * CHUNK][1])
            .withRowNames(IntStream.range(0, CHUNKS * CHUNK).mapToObj(row -> "p" + row).toList());
    Task task = new Task.Compute("A'*B", Map.of());
    Options options = Options.defaults().withZ(z).withJoin();
    try (MatrixInputs inputs =
        new MatrixInputs(new TreeMap<>(Map.of("A", table, "B", table)), task, options)) {
      Protocol protocol =
          JobSpec.of(LocalCluster.declare(inputs.tables()), task, options).protocol();
      Secret keys = List.copyOf(inputs.tables().values()).get(0);
      KeyDealer one = dealer(protocol, keys, 1);
      KeyDealer other = dealer(protocol, keys, 2);
      for (Coalition coalition : Coalition.all(z)) {
        Span span = new Span(2);
        for (int chunk = 0; chunk < KEYS * CHUNKS; chunk++) {
          one.load(chunk / CHUNKS, chunk % CHUNKS * CHUNK, CHUNK);
          other.load(chunk / CHUNKS, chunk % CHUNKS * CHUNK, CHUNK);
          IntStream.rangeClosed(0, 2 * z)
              .filter(worker -> coalition.holds(PartyId.worker(worker)))
              .forEach(worker -> addBits(span, one.share(worker), other.share(worker)));
        }
        assertThat(span.rank())
            .as("the rank of the shares of %s", coalition)
            .isEqualTo(KEYS * CHUNKS * z * Byte.SIZE);
      }
    }
  }

  private static KeyDealer dealer(Protocol protocol, Secret table, int upload) {
    Entropy entropy = SeededEntropy.of(upload).apply(PartyId.source(0));
    Source source = new Source(protocol.plan(), 0, protocol.prepare(0, table), entropy);
    Secret withSeveralKeys =
        new Secret() {
          @Override
          public void residues(Field field, int firstRow, int rows, int[] into) {
            table.residues(field, firstRow, rows, into);
          }

          @Override
          public void keyHashes(int key, int firstRow, int rows, byte[] into) {
            table.keyHashes(firstRow, rows, into);
          }
        };
    return new KeyDealer(protocol.plan(), 0, withSeveralKeys, source, entropy);
  }

  private static void addBits(Span span, byte[] one, byte[] other) {
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      int shift = bit;
      span.add(IntStream.range(0, one.length).map(i -> (one[i] ^ other[i]) >> shift & 1).toArray());
    }
  }
}
