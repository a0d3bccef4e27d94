package org.agecmpc.internal.local;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.dataset.KeptTables;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.NoiseBook;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.StoredInput;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.sql.files.OwnTables;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Runs a task on tables with every party in this process. Each table is a data set that its owner
 * deals in all the round's primes, and the workers run what they would in a cluster.
 */
public final class LocalTables {
  private final List<DatasetRows> tables;
  private final TableQuery query;

  /**
   * Plans the task.
   *
   * @param tables by the names that it has for them
   */
  public LocalTables(Task.OnTables task, Map<String, DatasetRows> tables, int z, int minCount) {
    this(task, tables, z, minCount, name -> 1, name -> Privacy.NONE);
  }

  /**
   * The same as if the tables, by their names, had owners who ask for a minimum count, or noise.
   */
  LocalTables(
      Task.OnTables task,
      Map<String, DatasetRows> tables,
      int z,
      int minCount,
      ToIntFunction<String> people,
      Function<String, Privacy> privacy) {
    this.tables =
        task.source().tables().stream()
            .map(name -> Objects.requireNonNull(tables.get(name)))
            .toList();
    this.query =
        new TableQuery(
            task,
            Question.of(task, Set.of(), OptionalInt.of(minCount)),
            this.tables.stream()
                .map(
                    table ->
                        new StoredInput(
                            table.schema(),
                            table.rows(),
                            people.applyAsInt(table.schema().name()),
                            Optional.empty(),
                            privacy.apply(table.schema().name())))
                .toList(),
            Options.defaults().withZ(z));
  }

  /** Answers a task on tables in memory, and returns what its plan makes of the release. */
  public static Object ask(
      Task.OnTables task, Map<String, Matrix> tables, Options options, Consumer<String> warnings) {
    try (OwnTables own =
        OwnTables.read(
            task.source(),
            task.needs(),
            MatrixTables.of(tables, options),
            Map.of(),
            options.decimals())) {
      own.warnings().forEach(warnings);
      LocalTables local = new LocalTables(task, own.tables(), options.z(), options.minCount());
      local.warnings().forEach(warnings);
      return local.run(Observer.NONE).outcome().value();
    }
  }

  /** What the analyst should be told of the question, whatever the data. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(query.warnings());
    if (!query.noise().isEmpty()) {
      warnings.add(
          "on one machine noise is only for trying: bounds and levels are read off the data, and no budget is kept");
    }
    return warnings;
  }

  public TableQuery query() {
    return query;
  }

  /** Runs it once. */
  public LocalCluster.Run run(Observer observer) {
    return run(observer, party -> Entropy.SECURE);
  }

  /** Runs with randomness that a test chooses, which makes nothing private. */
  LocalCluster.Run run(Observer observer, Function<PartyId, Entropy> entropy) {
    return run(observer, entropy, UnaryOperator.identity(), worker -> new NothingKept());
  }

  /** Runs with workers that a test gives other contexts, and what earlier rounds have kept. */
  LocalCluster.Run run(
      Observer observer,
      Function<PartyId, Entropy> entropy,
      UnaryOperator<Context> contexts,
      IntFunction<KeptTables> kept) {
    Protocol protocol = query.protocol();
    int z = protocol.plan().code().table().z();
    Basis basis = new Basis(z, protocol.plan().points());
    Plan uploads =
        new Plan(
            tables.stream().map(table -> table.schema().upload(table.rows())).toList(),
            protocol.plan().code(),
            basis.modulus().subtract(BigInteger.ONE));
    long hashes =
        tables.stream()
            .mapToLong(
                table -> (long) table.rows() * table.schema().keys().size() * Secret.KEY_HASH_BYTES)
            .sum();
    long room = new Budget(protocol, Runtime.getRuntime().maxMemory(), hashes).room();
    int[] members = IntStream.range(0, protocol.plan().code().table().workers()).toArray();
    Meter meter =
        new Meter(observer, Footprint.of(uploads).sourceToWorker() + hashes * (members.length - z));
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
    Protocol.Answers answers;
    try (MemorySpool spool = new MemorySpool(uploads, tables, members, entropy)) {
      answers =
          new MemoryCarrier(members, entropy, meter)
              .run(
                  context ->
                      query.work(
                          contexts.apply(context),
                          IntStream.range(0, tables.size())
                              .mapToObj(
                                  input ->
                                      held(spool, uploads, basis, input, context.self().index()))
                              .toList(),
                          kept.apply(context.self().index()),
                          scratch,
                          room,
                          new Transcript(protocol.leakage()),
                          NoiseBook.NONE),
                  context -> protocol.lead(context, true));
    } catch (WrongAnswerException e) {
      throw new RefusedException(String.valueOf(e.getMessage()), e);
    }
    long clock = System.nanoTime();
    Outcome outcome = answers.open();
    meter.finish(clock);
    return new LocalCluster.Run(outcome, meter);
  }

  private HeldDataset held(MemorySpool spool, Plan uploads, Basis basis, int input, int worker) {
    DatasetSchema schema = tables.get(input).schema();
    Sharing sharing = uploads.sharings().get(input);
    int columns = sharing.coding().shareColumns();
    List<Integer> primes = basis.fields().stream().map(Field::prime).toList();
    StoredShares cells =
        StoredShares.of(
            tables.get(input).rows(),
            columns,
            (field, first, rows, into) ->
                spool.read(
                    worker,
                    input,
                    uploads.prime(primes.indexOf(field.prime())),
                    sharing,
                    first,
                    Block.over(into, rows, columns)));
    List<KeyShares> keys =
        IntStream.range(0, schema.keys().size())
            .<KeyShares>mapToObj(
                key -> (first, rows, into) -> spool.readKeys(worker, input, key, first, rows, into))
            .toList();
    return new HeldDataset(
        schema, schema.name(), basis, List.of(new HeldDataset.Upload(cells, keys)));
  }

  /** No round follows. */
  static class NothingKept implements KeptTables {
    @Override
    public Optional<Kept> find(String name) {
      return Optional.empty();
    }

    @Override
    public Kept keep(String name, List<String> versions, Kept table) {
      throw new IllegalStateException("the tables were dealt in all primes");
    }

    @Override
    public Optional<Notes> findNotes(String name) {
      return Optional.empty();
    }

    @Override
    public void keepNotes(String name, List<String> versions, Notes notes) {}
  }
}
