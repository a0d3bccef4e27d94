package org.agecmpc.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.mpc.Watched;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Trials;
import org.agecmpc.internal.party.Trials.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The order of an expression's rows after a join, as the master and z workers see it. Person n has
 * n visits, so that the test can tell whose each tag is. P holds n, and V holds 100n + the visit.
 */
class JoinedOrderTest {
  private static final int PEOPLE = 7;
  private static final List<Integer> VISITS =
      IntStream.rangeClosed(1, PEOPLE)
          .flatMap(person -> IntStream.range(0, person).map(visit -> 100 * person + visit))
          .boxed()
          .toList();
  private static final Options REPEATS = Options.defaults().withJoin().withRepeatingInput("V");

  /**
   * If the coalition knew the way from the tags' order to the result's, it would be the same in
   * both trials. The pairs of people that the trials put in one place would then survive it.
   */
  @ParameterizedTest
  @CsvSource({"1,'[P,V]'", "2,'[P,V]'", "3,'[P,V]'", "1,'[P,V]'''"})
  void theResultsRowsCannotBeTracedToTheirTags(int z, String expression) {
    Trials<Matrix> trials = trials(expression, VISITS, REPEATS.withZ(z));
    Trial<Matrix> first = trials.first();
    for (Coalition coalition : z < 3 ? Coalition.all(z) : List.of(Coalition.alternating(z))) {
      Trial<Matrix> second = trials.again(coalition.withMaster(), 1);
      assertThat(pairs(peopleOfRows(first), peopleOfRows(second)))
          .as("to %s", coalition.withMaster())
          .isNotEqualTo(pairs(peopleOfTags(first, z), peopleOfTags(second, z)));
    }
  }

  @Test
  void onlyRowsThatShowAndMayShareAKeyAreShuffledTwice() {
    List<Integer> once = IntStream.rangeClosed(1, PEOPLE).map(n -> 100 * n).boxed().toList();
    double plain = shuffled("[P,V]", once, Options.defaults().withJoin());
    assertThat(shuffled("[P,V]'*[P,V]", once, REPEATS)).isEqualTo(plain);
    assertThat(shuffled("[P,V]", once, REPEATS)).isGreaterThan(plain);
  }

  /** The messages that take P's columns through the join, for each prime. */
  private static double shuffled(String expression, List<Integer> visits, Options options) {
    List<Recording.Message> all =
        trials(expression, visits, options).first().recording().messages();
    long primes =
        all.stream()
            .filter(message -> message.residues().length > 0)
            .map(Recording.Message::prime)
            .distinct()
            .count();
    return (double)
            all.stream()
                .filter(message -> message.envelope().stage().equals("shuffling the rows of P"))
                .count()
        / primes;
  }

  private static List<Integer> peopleOfTags(Trial<Matrix> trial, int z) {
    List<BigInteger> tags = Watched.tags(trial.recording(), z, "V", VISITS.size());
    return tags.stream().map(tag -> Collections.frequency(tags, tag)).toList();
  }

  /** Also asserts that each visit occurs once, beside its own person. */
  private static List<Integer> peopleOfRows(Trial<Matrix> trial) {
    List<Integer> people = line(trial.result(), 0);
    List<Integer> visits = line(trial.result(), 1);
    assertThat(visits).containsExactlyInAnyOrderElementsOf(VISITS);
    assertThat(people).isEqualTo(visits.stream().map(visit -> visit / 100).toList());
    return people;
  }

  private static List<Integer> line(Matrix result, int line) {
    return IntStream.range(0, VISITS.size())
        .mapToObj(k -> result.columns() == 2 ? result.get(k, line) : result.get(line, k))
        .map(BigDecimal::intValueExact)
        .toList();
  }

  private static List<String> pairs(List<Integer> one, List<Integer> other) {
    return IntStream.range(0, one.size())
        .mapToObj(k -> one.get(k) + "-" + other.get(k))
        .sorted()
        .toList();
  }

  private static Trials<Matrix> trials(String expression, List<Integer> visits, Options options) {
    Map<String, Matrix> tables = new TreeMap<>();
    tables.put("P", column(IntStream.rangeClosed(1, PEOPLE).boxed().toList(), 1));
    tables.put("V", column(visits, 100));
    Task task = new Task.Compute(expression, Map.of());
    return new Trials<>((entropy, tap) -> run(tables, task, options, entropy, tap));
  }

  private static Matrix column(List<Integer> cells, int perPerson) {
    return Matrix.of(cells.stream().map(cell -> new long[] {cell}).toArray(long[][]::new))
        .withRowNames(cells.stream().map(cell -> "person " + cell / perPerson).toList());
  }

  private static Matrix run(
      Map<String, Matrix> tables,
      Task task,
      Options options,
      Function<PartyId, Entropy> entropy,
      Tap tap) {
    int[] members = IntStream.rangeClosed(0, 2 * options.z()).toArray();
    try (MatrixInputs inputs = new MatrixInputs(tables, task, options)) {
      Protocol protocol =
          JobSpec.of(LocalCluster.declare(inputs.tables()), task, options).protocol();
      try (MemorySpool spool =
          new MemorySpool(protocol, List.copyOf(inputs.tables().values()), members, entropy)) {
        return new MemoryCarrier(members, entropy, tap)
            .run(context -> work(protocol, spool, context), context -> protocol.lead(context, true))
            .open()
            .as(Matrix.class);
      }
    }
  }

  private static void work(Protocol protocol, MemorySpool spool, Context context) {
    int worker = context.self().index();
    Uploads uploads = new OwnUploads(spool, worker);
    protocol.work(context, new ProductCache(protocol.plan(), uploads, worker, false));
  }

  private record OwnUploads(MemorySpool spool, int worker) implements Uploads {
    @Override
    public void read(int input, Prime prime, Sharing sharing, int firstRow, Block into) {
      spool.read(worker, input, prime, sharing, firstRow, into);
    }

    @Override
    public void readKeys(int input, int firstRow, int rows, byte[] into) {
      spool.readKeys(worker, input, 0, firstRow, rows, into);
    }

    @Override
    public int chunkRows(Step step) {
      return VISITS.size();
    }

    @Override
    public void compute(Consumer<Workspace> chunk) {
      chunk.accept(new Workspace());
    }
  }
}
