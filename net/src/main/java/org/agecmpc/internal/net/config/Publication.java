package org.agecmpc.internal.net.config;

import com.google.common.collect.MapMaker;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.ProposedCode;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.StoringProtocol;
import org.agecmpc.internal.job.planning.Tuning;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.mpc.CodedMatrix;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.Published;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * One upload of one source to a data set, with the policy that its rows stay under. It travels as a
 * job with one input, whose text is {@link #text} and whose plan the owner proposes.
 *
 * @param rows those that are uploaded, with any padding
 * @param serial orders a source's publications and withdrawals of one data set
 * @param nonce makes its id unlike any other
 * @param workers the names of those that hold it, which are the cluster's first
 * @param plan that of a coded matrix, which its id must fix; whole shares have one code
 */
public record Publication(
    DatasetFile file,
    String source,
    int rows,
    boolean append,
    long serial,
    String nonce,
    int z,
    List<String> workers,
    Optional<StoredPlan> plan) {

  private static final String FIRST_LINE = "publication = 1\n";

  /** A fleet's publications share one file, which may be far longer than all the rest. */
  private static final Map<String, DatasetFile> FILES = new MapMaker().weakValues().makeMap();

  public Publication {
    workers = List.copyOf(workers);
    DatasetSchema schema = file.schema();
    if (!schema.sources().contains(source)) {
      throw new RefusedException(
          "%s names %s as its sources, so %s may not publish it"
              .formatted(file.file(), Names.some(schema.sources()), source));
    }
    if (rows < 1 || rows > schema.rows() || (schema.padded() && rows < schema.rows())) {
      throw new BadInputException(
          "an upload of %s must have from 1 to %s rows, and with pad all of them, not %s"
              .formatted(schema.name(), schema.rows(), rows));
    }
    if (file.spares() > z) {
      throw new BadInputException(
          file.file()
              + ": a data set takes at most z spares, so that any two rounds share an honest worker; lower spares to "
              + z);
    }
    if (file.z().orElse(z) != z
        || plan.isPresent() != isCoded(file, rows)
        || (plan.isEmpty() && workers.size() != 2 * z + 1 + file.spares())
        || serial < 1
        || !Texts.isId(nonce)) {
      throw new BadInputException("the publication does not suit its data set");
    }
    if (isOwnTable(schema.name())
        && (append || schema.sources().size() > 1 || file.coding().isPresent())) {
      throw new BadInputException("an asker's own table is one upload of its own");
    }
    if (file.coding().isPresent() && append) {
      throw new BadInputException(
          file.file() + ": a matrix with s or t takes no more rows; publish all of it anew");
    }
    if (plan.isPresent()) {
      CodedPlans.prove(file, rows, z, workers.size(), plan.get());
    }
  }

  /** One of whole shares. */
  public Publication(
      DatasetFile file,
      String source,
      int rows,
      boolean append,
      long serial,
      String nonce,
      int z,
      List<String> workers) {
    this(file, source, rows, append, serial, nonce, z, workers, Optional.empty());
  }

  /** A single row is added, and is no factor, so it takes whole shares whatever its file says. */
  private static boolean isCoded(DatasetFile file, int rows) {
    return file.coding().isPresent() && rows > 1;
  }

  /** A new one, with the z that the file states or else the largest that the cluster allows. */
  public static Publication of(
      DatasetFile file, Identity owner, int rows, boolean append, long serial) {
    Membership cluster = owner.cluster();
    int most = Math.max(1, cluster.largestZ(file.spares()));
    Optional<Code> code = file.coding().map(coding -> coding.choose(file, cluster));
    int z =
        code.isPresent()
            ? code.get().table().z()
            : file.z()
                .orElse(file.schema().keys().isEmpty() ? most : Math.min(most, Shuffle.MAX_Z));
    code = code.filter(any -> isCoded(file, rows));
    int count = code.map(Code::workers).orElse(2 * z + 1 + file.spares());
    if (count > cluster.workers().size()) {
      throw new BadInputException(
          "%s needs %s workers for z = %s and %s spares, but %s lists %s; lower z or spares, or add workers"
              .formatted(
                  file.file(), count, z, file.spares(), cluster.file(), cluster.workers().size()));
    }
    List<String> workers = cluster.workers().stream().limit(count).map(Member::name).toList();
    return new Publication(
        file,
        owner.self().name(),
        rows,
        append,
        serial,
        Texts.freshId(),
        z,
        workers,
        code.map(
            chosen ->
                CodedPlans.choose(
                    file,
                    rows,
                    chosen,
                    ClusterPlanner.sites(cluster, List.of(owner.self().name())))));
  }

  /** Whether a name is that of a table which an analyst brings to its own query. */
  public static boolean isOwnTable(String dataset) {
    return DatasetSchema.isOwnTable(dataset);
  }

  /** Whether a job's text is that of a publication. */
  public static boolean isOne(String text) {
    return text.startsWith("publication = ");
  }

  /** Reads what {@link #text} gave. */
  public static Publication parse(String text) {
    return parse(text, root -> root.string("file"));
  }

  /** Reads what {@link #entry} gave. */
  public static Publication parse(Published entry) {
    return parse(entry.getHead(), root -> entry.getFile());
  }

  private static Publication parse(String text, Function<Toml, String> file) {
    if (!text.startsWith(FIRST_LINE)) {
      throw new BadInputException("the publication is from a later version of cmpc; upgrade cmpc");
    }
    Toml root = Toml.parse("the publication", text);
    root.allow("publication, source, rows, append, serial, nonce, z, workers, plan, file");
    BigDecimal serial = root.asNumber("serial", root.value("serial"));
    return new Publication(
        FILES.computeIfAbsent(file.apply(root), toml -> new DatasetFile("the data set", toml)),
        root.string("source"),
        root.integer("rows", 1, Declaration.MAX_ROWS, 0),
        root.flag("append", false),
        serial.longValue(),
        root.string("nonce"),
        root.integer("z", 0, Membership.MAX_WORKERS, 0),
        root.strings("workers"),
        root.has("plan") ? Optional.of(CodedPlans.read(root.string("plan"))) : Optional.empty());
  }

  /** Its canonical form. Ledgers hold it and ids digest it, so it is fixed for good. */
  public String text() {
    return head() + "file = " + Texts.quote(file.text()) + "\n";
  }

  /** As a ledger holds it, with the commit of its job. */
  public Published entry(String commit) {
    return Published.newBuilder().setHead(head()).setFile(file.text()).setCommit(commit).build();
  }

  private String head() {
    return FIRST_LINE
        + "source = "
        + Texts.quote(source)
        + "\nrows = "
        + rows
        + "\nappend = "
        + append
        + "\nserial = "
        + serial
        + "\nnonce = "
        + Texts.quote(nonce)
        + "\nz = "
        + z
        + "\nworkers = "
        + JobFile.list(workers)
        + planLine()
        + "\n";
  }

  private String planLine() {
    return plan.map(stored -> "\nplan = " + Texts.quote(CodedPlans.text(stored))).orElse("");
  }

  /** How queries find it, if it is coded. */
  public Optional<StoredModel> model() {
    return plan.map(
        stored ->
            new StoredModel(
                dataset(),
                new CodedMatrix(ownProtocol().plan().code(), rows, file.schema().columns().size()),
                file.coding().orElseThrow().room()));
  }

  /** The fewest of its workers that can answer a query. */
  public int quorum() {
    return workers.size() - file.spares();
  }

  /** The fewest of them that can restore another's shares: st + z. */
  public int restorers() {
    return model().map(model -> model.matrix().table().s() * model.matrix().table().t()).orElse(1)
        + z;
  }

  public String id() {
    return Texts.digest(List.of(text()));
  }

  /** What decides which workers keep its charges, and how many of them must witness one. */
  public String keepers() {
    return "z = %s and spares = %s".formatted(z, file.spares());
  }

  /**
   * Other workers might not know what was spent, and so would refill the budget.
   *
   * @param spentUnder the {@link #keepers} of its data set once that has paid for noise, or empty
   */
  public void requireKeepers(String spentUnder) {
    if (!spentUnder.isEmpty() && !spentUnder.equals(keepers()) && !isOwnTable(dataset())) {
      throw new RefusedException(
          "%s has answered queries with noise under %s, and only those workers know what it has spent; put these at the top of its file, or publish under another name, which starts a new budget"
              .formatted(dataset(), spentUnder));
    }
  }

  public String dataset() {
    return file.schema().name();
  }

  /** What all uploads of a data set must have in common: its schema, and where the shares lie. */
  public String terms() {
    return Texts.digest(
        List.of(file.schemaText(), String.valueOf(z), JobFile.list(workers) + planLine()));
  }

  /** The z and the spares. */
  public Options options() {
    return Options.defaults().withZ(z).withSpares(file.spares());
  }

  /** The job that uploads it. */
  public JobFile job() {
    return new JobFile(
        "the upload to " + dataset(),
        dataset() + " " + nonce,
        "",
        source,
        ownProtocol().job(),
        this);
  }

  private Protocol ownProtocol() {
    return plan.isPresent()
        ? CodedPlans.prove(file, rows, z, workers.size(), plan.get())
        : new StoringProtocol(file.schema(), rows, JobSpec.wholeShareCode(options()));
  }

  /**
   * The plan that this release would choose. A source that runs a worker sends that one the shares,
   * and others the seeds.
   */
  Proposal proposal(Membership cluster) {
    StoredPlan chosen =
        plan.orElseGet(
            () ->
                PlanFormat.write(
                    Tuning.plan(
                        code -> new StoringProtocol(file.schema(), rows, code).plan(),
                        JobSpec.wholeShareCode(options()),
                        ClusterPlanner.sites(cluster, List.of(source)))));
    return Proposal.newBuilder().setBallot(1).setPlan(chosen).build();
  }

  /**
   * Checks its owner's plan. All whole shares have the same primes and points, so that any two can
   * meet in a query, and only the seeds are left to choose.
   */
  Protocol follow(Membership cluster, StoredPlan plan) {
    if (!cluster.workers().stream()
        .limit(workers.size())
        .map(Member::name)
        .toList()
        .equals(workers)) {
      throw new RefusedException(
          "%s lies on the workers %s, which are not the first of %s"
              .formatted(dataset(), String.join(", ", workers), cluster.file()));
    }
    if (this.plan.isPresent()) {
      PlanFormat.require(
          this.plan.get().equals(plan), "its plan is not the one in its publication");
      return ownProtocol();
    }
    ProposedCode code = PlanFormat.read(plan, workers.size());
    PlanCheck.requireShamir(code);
    Protocol protocol = new StoringProtocol(file.schema(), rows, code.prove());
    PlanFormat.require(
        PlanFormat.write(protocol.plan()).equals(plan)
            && plan.toBuilder()
                .clearUploads()
                .build()
                .equals(PlanFormat.write(ownProtocol().plan()).toBuilder().clearUploads().build()),
        "its plan has other primes or points than data sets have");
    return protocol;
  }
}
