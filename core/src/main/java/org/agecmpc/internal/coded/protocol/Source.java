package org.agecmpc.internal.coded.protocol;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Secret;
import org.jspecify.annotations.Nullable;

/**
 * Phase 1: one input's owner turns its table into masked polynomials. An object serves one upload,
 * or one part of it, and has seeds of its own. Thread-safe.
 */
public final class Source {
  private final Plan plan;
  private final int input;
  private final OwnTerms table;
  private final Map<Integer, byte[]> seeds = new HashMap<>();
  private final Masking masking;
  private final @Nullable ChecksumKey checksums;

  /** A source for a whole upload. */
  public Source(Plan plan, int input, Secret secret, Entropy entropy) {
    this(plan, input, secret, entropy, entropy::freshSeed);
  }

  /**
   * A source for one part.
   *
   * @param checksumSeed the same for all parts of an upload and new for each upload; asked only if
   *     the plan has checksums
   */
  public Source(
      Plan plan, int input, Secret secret, Entropy entropy, Supplier<byte[]> checksumSeed) {
    this.checksums =
        plan.checksums().map(size -> new ChecksumKey(checksumSeed.get(), size)).orElse(null);
    this.plan = plan;
    this.input = input;
    this.table = new OwnTerms(plan, input, secret);
    KeyStream own = entropy.expand(entropy.freshSeed());
    for (int worker : plan.seeds().holders(input)) {
      seeds.put(worker, entropy.freshSeed());
    }
    this.masking = new Masking(own, worker -> entropy.expand(seedOf(worker)));
  }

  /**
   * The seed that one worker, and no other, gets in place of some pieces. Empty if it needs none.
   */
  public byte[] seedOf(int worker) {
    return seeds.getOrDefault(worker, new byte[0]).clone();
  }

  /**
   * Builds F(x) = Σ block·x^e + Σ mask·x^e for some share rows. Worker n gets F(αₙ), unless its
   * seed stands for that.
   */
  public Polynomial share(Prime prime, Sharing sharing, int firstRow, int rows, Polynomial into) {
    Coding coding = sharing.coding();
    Objects.checkFromIndexSize(firstRow, rows, coding.shareRows());
    List<Term> terms = sharing.termsOf(input);
    into.reset(prime.field(), rows, coding.shareColumns());
    if (!terms.isEmpty()) {
      Encoder.Atoms atoms = new OwnAtoms(prime, sharing);
      new Encoder(prime.field()).appendData(coding, terms, atoms, firstRow, rows, into);
    }
    int[] seeded = plan.seeds().of(sharing, input);
    masking.cover(
        prime,
        sharing,
        seeded.length == 0 ? null : prime.seeding(sharing, seeded).orElseThrow(),
        firstRow,
        worker -> terms.isEmpty() ? new int[0] : prime.dataPowers(sharing, worker),
        into);
    return into;
  }

  /** What this source has of one sharing, in one prime. */
  private final class OwnAtoms implements Encoder.Atoms {
    private final Prime prime;
    private final Sharing sharing;

    OwnAtoms(Prime prime, Sharing sharing) {
      this.prime = prime;
      this.sharing = sharing;
    }

    @Override
    public void read(Term term, int firstRow, int rows, int[] into) {
      if (term.atom() instanceof Atom.Noise) {
        long position = (long) firstRow * term.columns();
        Streams.read(
            masking.own(), prime, sharing, Streams.NOISE, position, into, rows * term.columns());
      } else if (term.atom() instanceof Atom.ChecksumSeed) {
        Objects.requireNonNull(checksums).writeDigits(prime.field(), into);
      } else {
        table.read(prime, term, firstRow, rows, into);
      }
    }

    @Override
    public void appendChecksums(Term term, Block slab, int rows) {
      Objects.requireNonNull(checksums).append(prime, term, slab, rows);
    }
  }
}
