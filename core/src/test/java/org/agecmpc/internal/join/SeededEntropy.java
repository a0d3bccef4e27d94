package org.agecmpc.internal.join;

import java.nio.ByteBuffer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;

/** Seeds that name their party and their number, so that a test can hold some of them still. */
final class SeededEntropy implements Entropy {
  /** A worker's nth seed. */
  record Name(int worker, int number) {
    static Name read(byte[] bytes, int offset) {
      ByteBuffer seed = ByteBuffer.wrap(bytes);
      return new Name(seed.getInt(offset + Long.BYTES), seed.getInt(offset + 12));
    }
  }

  static final long MARK = 0x5eed5eed5eed5eedL;

  private final int worker;
  private final long trial;
  private final Predicate<Name> fixed;
  private int drawn;

  private SeededEntropy(int worker, long trial, Predicate<Name> fixed) {
    this.worker = worker;
    this.trial = trial;
    this.fixed = fixed;
  }

  static Function<PartyId, Entropy> of(long trial) {
    return of(trial, name -> false);
  }

  /** The fixed seeds are the same in every trial. */
  static Function<PartyId, Entropy> of(long trial, Predicate<Name> fixed) {
    return party ->
        new SeededEntropy(party.equals(PartyId.MASTER) ? -1 : party.index(), trial, fixed);
  }

  @Override
  public byte[] freshSeed() {
    Name name = new Name(worker, drawn++);
    return ByteBuffer.allocate(KeyStream.SEED_BYTES)
        .putLong(MARK)
        .putInt(name.worker)
        .putInt(name.number)
        .putLong(fixed.test(name) ? -1 : trial)
        .array();
  }

  @Override
  public KeyStream expand(byte[] seed) {
    return KeyStream.of(seed);
  }
}
