package org.agecmpc.internal.mpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Decoder;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.GroupSeeds;
import org.agecmpc.internal.party.PartyId;
import org.jspecify.annotations.Nullable;

/**
 * Gives a worker its lost shares of a table back. Its share is the value at its point of a
 * polynomial that the holders determine, so each holder sends its own share times its weight at
 * that point. Each two holders share a fresh seed, whose draws one adds and the other subtracts.
 * Keys go the same way over GF(2⁸).
 *
 * <p>The lost worker and z − 1 holders lack the seed of the other two, so they learn the sum and
 * nothing else. Holders receive nothing but seeds. A holder that sends a wrong term makes the
 * shares wrong.
 *
 * @param exponents those of the polynomial, ascending: 0 to z for whole shares, and st + z others
 *     for a coded matrix
 * @param holders as many workers, or more if those do not determine it, ascending
 */
public record Restoring(
    Basis basis,
    List<Integer> exponents,
    List<Integer> holders,
    int lost,
    int rows,
    int columns,
    int keys) {
  /** The most cells of a message, unless one row has more. */
  static final int MESSAGE_CELLS = 1 << 16;

  /** The most keys of a message. */
  static final int MESSAGE_KEYS = 1 << 13;

  private static final int KEY_BYTES = 16;

  /**
   * Takes the restored shares, by prime and row, and then by key and row. Both arguments are
   * reused.
   */
  public interface Sink {
    void residues(Block rows);

    void keys(byte[] shares, int length);
  }

  public Restoring {
    holders = List.copyOf(holders);
    int workers = basis.points().get(0).size();
    exponents = List.copyOf(exponents);
    if (holders.size() < exponents.size()
        || (keys > 0 && holders.size() > exponents.size())
        || !holders.equals(holders.stream().distinct().sorted().toList())
        || holders.contains(lost)
        || Stream.concat(holders.stream(), Stream.of(lost))
            .anyMatch(one -> one < 0 || one >= workers)) {
      throw new RefusedException(
          "shares are restored to one of their workers by z + 1 of the others, or st + z for a coded matrix");
    }
  }

  /** Of whole shares. */
  public Restoring(Basis basis, List<Integer> holders, int lost, int rows, int columns, int keys) {
    this(
        basis,
        IntStream.rangeClosed(0, basis.z()).boxed().toList(),
        holders,
        lost,
        rows,
        columns,
        keys);
  }

  /**
   * Whether the holders' shares determine the polynomial in every prime, as those of whole shares
   * always do.
   */
  public boolean isPossible() {
    return IntStream.range(0, basis.primes()).allMatch(prime -> decoder(prime) != null);
  }

  private @Nullable Decoder decoder(int prime) {
    int[] all = exponents.stream().mapToInt(Integer::intValue).toArray();
    return basis.points().get(prime).solve(holderArray(), all, all);
  }

  /** What one holder's share counts in the lost one. */
  private int weight(int prime, int holder) {
    Field field = basis.field(prime);
    Decoder decoder = decoder(prime);
    if (decoder == null) {
      throw new RefusedException("the shares of these workers do not determine the lost one");
    }
    int weight = 0;
    for (int k = 0; k < exponents.size(); k++) {
      int power = field.power(basis.points().get(prime).point(lost), exponents.get(k));
      weight =
          field.add(weight, field.multiply(power, decoder.weights()[k][holders.indexOf(holder)]));
    }
    return weight;
  }

  public int[] holderArray() {
    return holders.stream().mapToInt(Integer::intValue).toArray();
  }

  /** A seed that two holders share, and whether this one adds its draws or subtracts them. */
  private record Mask(Draws draws, int sign) {}

  /** A holder's part. */
  public void give(Context context, StoredShares cells, List<KeyShares> keyShares) {
    int self = context.self().index();
    List<int[]> pairs = new ArrayList<>();
    for (int first : holders) {
      holders.stream()
          .filter(second -> second > first)
          .forEach(second -> pairs.add(new int[] {first, second}));
    }
    List<Mask> masks = new ArrayList<>();
    GroupSeeds.agree(context, pairs)
        .forEach((pair, draws) -> masks.add(new Mask(draws, pairs.get(pair)[0] == self ? 1 : -1)));
    for (int prime = 0; prime < basis.primes(); prime++) {
      giveResidues(context, prime, cells, masks);
    }
    keyShares.forEach(key -> giveKeys(context, key, masks));
  }

  private void giveResidues(Context context, int prime, StoredShares cells, List<Mask> masks) {
    Field field = basis.field(prime);
    int weight = weight(prime, context.self().index());
    Block term = new Block();
    Block drawn = new Block();
    for (int first = 0; first < rows; first += messageRows()) {
      context.check();
      int count = Math.min(messageRows(), rows - first);
      cells.residues(field, first, count, term.resize(count, columns).cells());
      Arithmetic.scale(field, weight, term.cells(), 0, term.size());
      for (Mask mask : masks) {
        mask.draws.residues(field, drawn.resize(count, columns).cells(), 0, term.size());
        Arithmetic.addScaled(field, mask.sign, drawn.cells(), 0, term.cells(), 0, term.size());
      }
      context.send(PartyId.MASTER, term);
    }
  }

  private void giveKeys(Context context, KeyShares key, List<Mask> masks) {
    byte[] term = new byte[MESSAGE_KEYS * KEY_BYTES];
    byte[] other = new byte[term.length];
    for (int first = 0; first < rows; first += MESSAGE_KEYS) {
      context.check();
      int count = Math.min(MESSAGE_KEYS, rows - first);
      int length = count * KEY_BYTES;
      key.read(first, count, other);
      KeySharing.toTermOf(lost, holderArray(), context.self().index(), other, length, term);
      for (Mask mask : masks) {
        mask.draws.bytes(other, 0, length);
        xor(other, term, length);
      }
      context.send(PartyId.MASTER, term, length);
    }
  }

  /** The lost worker's part. It has the master's place in the round, and only receives. */
  public void take(Context context, Sink sink) {
    Block sum = new Block();
    Block term = new Block();
    for (Field field : basis.fields()) {
      for (int first = 0; first < rows; first += messageRows()) {
        int count = Math.min(messageRows(), rows - first);
        sum.resize(count, columns).clear();
        for (int holder : holders) {
          context.receive(PartyId.worker(holder), field, term.resize(count, columns));
          Arithmetic.addScaled(field, 1, term.cells(), 0, sum.cells(), 0, sum.size());
        }
        sink.residues(sum);
      }
    }
    for (int key = 0; key < keys; key++) {
      takeKeys(context, sink);
    }
  }

  private void takeKeys(Context context, Sink sink) {
    byte[] sum = new byte[MESSAGE_KEYS * KEY_BYTES];
    byte[] term = new byte[sum.length];
    for (int first = 0; first < rows; first += MESSAGE_KEYS) {
      int length = Math.min(MESSAGE_KEYS, rows - first) * KEY_BYTES;
      Arrays.fill(sum, (byte) 0);
      for (int holder : holders) {
        context.receive(PartyId.worker(holder), term, length);
        xor(term, sum, length);
      }
      sink.keys(sum, length);
    }
  }

  private int messageRows() {
    return Math.max(1, MESSAGE_CELLS / columns);
  }

  private static void xor(byte[] term, byte[] sum, int length) {
    for (int at = 0; at < length; at++) {
      sum[at] ^= term[at];
    }
  }
}
