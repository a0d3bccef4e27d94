package org.agecmpc.internal.party;

import java.security.SecureRandom;
import org.agecmpc.internal.field.KeyStream;

/** Where a party's seeds come from, and what they stand for. Tests put ideal randomness here. */
public interface Entropy {
  /** Seeds from {@link SecureRandom}, expanded by AES-256. */
  Entropy SECURE =
      new Entropy() {
        private final SecureRandom random = new SecureRandom();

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
      };

  /** Returns a seed that nobody has had. Thread-safe. */
  byte[] freshSeed();

  KeyStream expand(byte[] seed);

  /** Returns randomness that nobody else has. */
  default Draws ownDraws() {
    return new Draws(expand(freshSeed()));
  }
}
