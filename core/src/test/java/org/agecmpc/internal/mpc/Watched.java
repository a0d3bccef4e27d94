package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Recording.Message;
import org.agecmpc.internal.party.Trials;
import org.agecmpc.internal.party.Unconnected;

/** Rounds among the workers 0 to 2z, of which a test reads the messages. */
public record Watched(Basis basis) {
  public static Watched in(int z, int... primes) {
    int[] points = IntStream.rangeClosed(1, 2 * z + 1).toArray();
    return new Watched(
        new Basis(
            z,
            Arrays.stream(primes).mapToObj(p -> Points.reducing(new Field(p), points)).toList()));
  }

  /** One prime comes twice, so that a mask which serves two primes shows as a linear relation. */
  static Watched withTwinPrimes(int z) {
    return in(z, 4194301, 65521, 4194301);
  }

  public <R> Trials<R> trials(Consumer<Evaluator> worker, Function<MasterSide, R> master) {
    return Trials.of(
        basis.z(),
        context ->
            worker.accept(new Evaluator(context, basis, new Transcript(SharedRound.ANYTHING))),
        context -> master.apply(new MasterSide(context, basis)));
  }

  /** Of a round in which the master has no part. */
  public Trials<Boolean> trials(Consumer<Evaluator> worker) {
    return trials(worker, master -> true);
  }

  /** A column of shares, all of which are 1. They are the same in every trial. */
  Residues ones(Degree degree, int rows) {
    return new Residues(basis, degree, Bound.ONE, rows, 1, Residues.ones(basis, rows).cells);
  }

  /** The same for any integers. */
  Residues column(long... values) {
    BigInteger[] integers =
        Arrays.stream(values).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
    return new Residues(
        basis,
        Degree.SINGLE,
        Bound.NONE,
        values.length,
        1,
        Residues.of(basis, values.length, 1, integers).cells);
  }

  /** For reading messages, and not for sending them. */
  Primes primes() {
    return new Primes(new Committee(new Unconnected(0, 2 * basis.z() + 1)), basis);
  }

  /** The most cells of one message. */
  int span(Alphabet alphabet) {
    return new Wire(primes().committee(), alphabet, Integer.MAX_VALUE).newSpan()[0].length;
  }

  /** A message for each lane. Those between workers must have a multiple of 32 residues. */
  static Stream<Message> lanes(Alphabet alphabet, Message message) {
    byte[] bytes = message.bytes();
    if (bytes.length == 0) {
      return Stream.of(message);
    }
    IntStream lanes = IntStream.range(0, alphabet.lanes());
    if (alphabet instanceof Primes primes) {
      int count = bytes.length / primes.bytes(Integer.SIZE) * Integer.SIZE;
      assertThat(bytes.length).as("the length of a message").isEqualTo(primes.bytes(count));
      int[][] cells = new int[primes.lanes()][count];
      assertThat(primes.unpack(bytes, cells, count)).as("a message holds residues").isTrue();
      return lanes.mapToObj(
          k ->
              new Message(
                  message.envelope(), primes.basis().field(k).prime(), new byte[0], cells[k]));
    }
    int length = bytes.length / alphabet.lanes();
    return lanes.mapToObj(
        k ->
            new Message(
                message.envelope(),
                2,
                Arrays.copyOfRange(bytes, k * length, (k + 1) * length),
                new int[0]));
  }

  /**
   * For each of some openings, the term of every worker. Only openings, hand-overs and seeds go to
   * the next seat.
   */
  static List<List<Message>> openings(Recording recording, int z, Predicate<Message> wanted) {
    int workers = 2 * z + 1;
    List<List<Message>> byWorker =
        IntStream.range(0, workers)
            .mapToObj(n -> recording.between(PartyId.worker(n), PartyId.worker((n + 1) % workers)))
            .map(sent -> sent.stream().filter(wanted).toList())
            .toList();
    return IntStream.range(0, byWorker.get(0).size())
        .mapToObj(k -> byWorker.stream().map(sent -> sent.get(k)).toList())
        .toList();
  }

  /** The bits that some of a round's openings show. */
  static List<byte[]> openedBits(Recording recording, int z, Predicate<Message> wanted) {
    List<byte[]> opened = new ArrayList<>();
    for (List<Message> terms : openings(recording, z, wanted)) {
      byte[] sum = new byte[terms.get(0).bytes().length];
      for (Message term : terms) {
        for (int i = 0; i < sum.length; i++) {
          sum[i] ^= term.bytes()[i];
        }
      }
      opened.add(sum);
    }
    return opened;
  }

  /** All tags of a round in the order that the workers see, where a domain has 16 to 255 rows. */
  public static List<BigInteger> allTags(Recording recording, int z) {
    int size = Tagger.tagBytes(255);
    return openedBits(recording, z, sent -> sent.envelope().stage().startsWith("opening the tags"))
        .stream()
        .flatMap(
            all ->
                IntStream.range(0, all.length / size)
                    .mapToObj(row -> new BigInteger(1, all, row * size, size)))
        .toList();
  }

  /** The tags of one input of a small join, in the order that the workers see. */
  public static List<BigInteger> tags(Recording recording, int z, String input, int rows) {
    byte[] all =
        openedBits(
                recording,
                z,
                sent -> sent.envelope().stage().equals("opening the tags of " + input))
            .get(0);
    int size = all.length / rows;
    return IntStream.range(0, rows)
        .mapToObj(row -> new BigInteger(1, all, row * size, size))
        .toList();
  }
}
