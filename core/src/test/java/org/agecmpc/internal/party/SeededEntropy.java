package org.agecmpc.internal.party;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.agecmpc.internal.field.KeyStream;

/** Seeds that name their party and their number, so that a test can hold some of them still. */
public final class SeededEntropy implements Entropy {
  /** A party's nth seed. */
  record Name(PartyId party, int number) {
    static Name read(byte[] bytes, int offset) {
      ByteBuffer seed = ByteBuffer.wrap(bytes).position(offset + Long.BYTES);
      PartyId.Role role = ROLES.get(seed.getInt());
      return new Name(new PartyId(role, seed.getInt()), seed.getInt());
    }
  }

  private static final long MARK = 0x5eed5eed5eed5eedL;
  private static final List<PartyId.Role> ROLES = List.of(PartyId.Role.values());

  private final PartyId party;
  private final long trial;
  private final Predicate<Name> still;
  private int drawn;

  private SeededEntropy(PartyId party, long trial, Predicate<Name> still) {
    this.party = party;
    this.trial = trial;
    this.still = still;
  }

  /** Every party's seeds in one trial. */
  public static Function<PartyId, Entropy> of(long trial) {
    return of(trial, name -> false);
  }

  /** The seeds that are held still are those of trial 0. */
  static Function<PartyId, Entropy> of(long trial, Predicate<Name> still) {
    return party -> new SeededEntropy(party, trial, still);
  }

  /** Whether a message consists of such seeds. */
  static boolean areSeeds(byte[] message) {
    return message.length >= KeyStream.SEED_BYTES && ByteBuffer.wrap(message).getLong() == MARK;
  }

  @Override
  public synchronized byte[] freshSeed() {
    Name name = new Name(party, drawn++);
    return ByteBuffer.allocate(KeyStream.SEED_BYTES)
        .putLong(MARK)
        .putInt(ROLES.indexOf(party.role()))
        .putInt(party.index())
        .putInt(name.number)
        .putLong(still.test(name) ? 0 : trial)
        .array();
  }

  @Override
  public KeyStream expand(byte[] seed) {
    return KeyStream.of(seed);
  }
}
