package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.protocol.Coding;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.HeapNeed;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.wire.Proposal;
import org.jspecify.annotations.Nullable;

/**
 * A job bound to a cluster: its proved plan, and the id that every party derives for itself. The
 * plan runs on the cluster's first workers.
 *
 * @param agreed the stored plan that it follows; null if the plan is this party's own choice
 */
public record Contract(
    JobFile job, Membership cluster, Protocol protocol, String id, @Nullable Proposal agreed) {
  /** The most residues in a row of a share, which travels in one message. */
  public static final int MAX_SHARE_COLUMNS = 1 << 20;

  /** Plans a job. Where plans are stored, this one is only what the party would propose. */
  public static Contract of(JobFile job, Membership cluster) {
    if (job.publication().isPresent()) {
      return following(job, cluster, job.publication().orElseThrow().proposal(cluster));
    }
    requireParties(job, cluster);
    return storesPlan(job)
        ? new ClusterPlanner(job, cluster).propose()
        : checked(job, cluster, PlanFit.choose(job, cluster), null);
  }

  /**
   * Checks a plan that somebody proposed, and follows it.
   *
   * @throws RefusedException if it is not safe, or does not suit the job
   */
  public static Contract following(JobFile job, Membership cluster, Proposal proposal) {
    // Its one party is its own, and its rows outlive that party's place in the cluster file.
    if (job.publication().isPresent()) {
      return checked(
          job,
          cluster,
          job.publication().orElseThrow().follow(cluster, proposal.getPlan()),
          proposal);
    }
    requireParties(job, cluster);
    try {
      return checked(job, cluster, PlanCheck.follow(job, cluster, proposal.getPlan()), proposal);
    } catch (BadInputException | RefusedException e) {
      throw new RefusedException(
          "the plan that was proposed for this job is refused: "
              + e.getMessage()
              + ". If its proposer has a later release, upgrade; or else discard the job, and have"
              + " every source submit again");
    }
  }

  /** A query on data sets. All derive its plan from those, so there is none to agree on. */
  public static Contract ofQuery(QueryFile query, Protocol protocol, Membership cluster) {
    JobFile job =
        new JobFile(
            "the query " + query.id(),
            query.id(),
            query.text(),
            query.analyst(),
            protocol.job(),
            null);
    return checked(job, cluster, protocol, null);
  }

  /** The same under another ballot for the same plan. */
  public Contract agreedAs(Proposal proposal) {
    return new Contract(job, cluster, protocol, id, proposal);
  }

  private static void requireParties(JobFile job, Membership cluster) {
    List<String> masters = cluster.masters().stream().map(Member::name).toList();
    if (!masters.contains(masterOf(job, cluster))) {
      throw new BadInputException(
          job.file()
              + ": its master is "
              + Texts.quote(masterOf(job, cluster))
              + ", but "
              + cluster.file()
              + " lists only "
              + String.join(", ", masters)
              + " as masters; correct one of them");
    }
    for (JobInput input : job.inputs()) {
      if (!cluster.hasSource(input.source())) {
        throw new BadInputException(
            job.file()
                + ": the source of "
                + input.name()
                + " is "
                + Texts.quote(input.source())
                + ", but "
                + cluster.file()
                + " has no such source; correct one of them");
      }
    }
  }

  static Contract checked(
      JobFile job, Membership cluster, Protocol protocol, @Nullable Proposal agreed) {
    Plan plan = protocol.plan();
    if (plan.code().privacy() == Privacy.UNPROVEN) {
      throw new RefusedException("a plan without a privacy proof never runs between machines");
    }

    for (Sharing sharing : plan.sharings()) {
      if (sharing.coding().shareColumns() > MAX_SHARE_COLUMNS) {
        throw new BadInputException(
            "a share would be wider than the limit of " + MAX_SHARE_COLUMNS + " columns; raise t");
      }
    }
    String id = idOf(job, cluster, plan);
    Contract contract = new Contract(job, cluster, protocol, id, agreed);
    Independence.requireIndependent(
        job.file(), cluster, contract.workers(), plan.code().table().z());
    contract.requireMajority();
    return contract;
  }

  /** Any two quorums must share a worker, or one could keep an upload that the other replaced. */
  private void requireMajority() {
    // Checksums hold against z workers that lie, also about which upload is the latest.
    int liars = plan().checksums().isPresent() ? plan().code().table().z() : 0;
    if (2 * quorum() - liars <= workers().size()) {
      throw new BadInputException(
          job.file()
              + ": any "
              + quorum()
              + " of its "
              + workers().size()
              + " workers could finish the job, so those that missed a second submit could answer"
              + " for the replaced input; lower spares to "
              + (2 * quorum() - liars - 1 - plan().code().table().workers())
              + ", or raise s, t or z");
    }
  }

  public Plan plan() {
    return protocol.plan();
  }

  /** The name of the one party that may collect a job. */
  public static String masterOf(JobFile job, Membership cluster) {
    return Objects.requireNonNullElse(job.master(), cluster.master().name());
  }

  public String master() {
    return masterOf(job, cluster);
  }

  /** Refuses any party but the job's master. */
  public void requireMaster(Member party) {
    Identity.require(party, Role.MASTER, "collect");
    if (!party.name().equals(master())) {
      throw new RefusedException(
          party.name()
              + " is not this job's master, so it may not collect; a job is the first master's, unless it is of version 3 and every copy says master = "
              + Texts.quote(party.name()));
    }
  }

  /**
   * The job as workers get and keep it. From version 3 on it always names its master, so that no
   * change to a cluster file can hand the sources' shares to another.
   */
  public String text() {
    return textOf(job, cluster);
  }

  private static String textOf(JobFile job, Membership cluster) {
    return storesPlan(job) && job.master() == null
        ? job.text() + "master = " + Texts.quote(masterOf(job, cluster)) + "\n"
        : job.text();
  }

  /**
   * Whether the workers keep a job's plan. Otherwise every party derives it, and the id digests it.
   */
  public static boolean storesPlan(JobFile job) {
    return job.version() >= 3 && !job.isQuery();
  }

  /**
   * The id of a job whose plan is stored. Keys, addresses and other parties may change under it.
   */
  public static String idOfMeaning(JobFile job, Membership cluster) {
    List<String> items =
        new ArrayList<>(List.of("cmpc job " + job.version(), textOf(job, cluster)));
    cluster.workers().forEach(worker -> items.add(worker.name()));
    return Texts.digest(items);
  }

  private static String idOf(JobFile job, Membership cluster, Plan plan) {
    if (job.isQuery()) {
      return QueryFile.idOf(job.text());
    }
    if (job.publication().isPresent()) {
      return job.publication().orElseThrow().id();
    }
    return storesPlan(job) ? idOfMeaning(job, cluster) : idOfPlan(job, cluster, plan);
  }

  private static String idOfPlan(JobFile job, Membership cluster, Plan plan) {
    DegreeTable table = plan.code().table();
    List<String> items =
        new ArrayList<>(List.of("cmpc job " + job.version(), job.text(), cluster.digest()));
    items.add(plan.code().exchange() + " " + table.cycle());
    for (int i = 0; i < table.t(); i++) {
      for (int j = 0; j < table.s(); j++) {
        items.add(table.dataA(i, j) + " " + table.dataB(j, i));
      }
    }
    items.add(Arrays.toString(table.maskA()) + Arrays.toString(table.maskB()));
    for (Sharing sharing : plan.sharings()) {
      Coding coding = sharing.coding();
      items.add(coding.shareRows() + " " + coding.shareColumns() + " " + sharing.sources());
      for (int input : job.version() < 2 ? List.<Integer>of() : sharing.sources()) {
        items.add(Arrays.toString(plan.seeds().of(sharing, input)));
      }
    }
    if (plan.isTight()) {
      items.add("tight");
    }
    for (Points points : plan.points()) {
      int[] values = new int[points.size()];
      Arrays.setAll(values, points::point);
      items.add(points.field().prime() + Arrays.toString(values));
    }
    return Texts.digest(items);
  }

  /** The plan's workers, with any spares and helpers. */
  public List<Member> workers() {
    return cluster.workers().subList(0, plan().code().workers() + protocol.helpers());
  }

  /**
   * The workers that settle the plan. Every plan of the job runs on them and can do without as
   * many, so a majority of them answers whenever the job could run.
   */
  public List<Member> voters() {
    return workers().subList(0, 2 * (workers().size() - quorum()) + 1);
  }

  /** The fewest workers that can finish the job: N, and one more if spares verify it. */
  public int quorum() {
    return quorum(job, plan().code()) + protocol.helpers();
  }

  static int quorum(JobFile job, Code code) {
    return code.table().workers() + (job.verifiesBySpares() ? 1 : 0);
  }

  /**
   * Whether the answers hold noise from the sources. Two answers with the same noise from one
   * source and different shares from another would let the master cancel it. A job on whole shares
   * is bound too: an owner who could replace its rows would get around the minimum counts. So is
   * every job whose plan is stored, or its proposer would decide this for the others.
   */
  public boolean answersBindInputs() {
    return !job.isQuery()
        && (storesPlan(job)
            || plan().code().exchange() == Exchange.ALIGNED
            || job.spec().pairing() instanceof Pairing.Checked
            || protocol instanceof WholeShareProtocol);
  }

  /** A bound on the bytes that a party needs to handle one chunk for all workers. */
  public long chunkMemory() {
    return HeapNeed.ofChunk(plan());
  }

  /** The bytes that an input's source needs beside {@link #chunkMemory}. */
  public long sourceMemory(int input) {
    Plan plan = plan();
    long band = 0;
    for (Sharing sharing : plan.isTight() ? plan.sharingsOf(input) : List.<Sharing>of()) {
      long rows = Math.min(plan.format(sharing).bandRows(), sharing.coding().shareRows());
      band = Math.max(band, rows * sharing.coding().shareColumns() * Block.BYTES_PER_RESIDUE);
    }
    // However many workers there are, each has a buffer for a whole band, and its call a copy.
    return Footprint.sourceMemory(plan, input) + 2 * band * workers().size();
  }

  /** Refuses a job that this JVM's heap cannot hold beside its other needs. */
  public void requireHeap(Member party, long bytes) {
    requireHeapOf(party, bytes + chunkMemory());
  }

  /** The same for bytes that no plan changes. */
  public static void requireHeapOf(Member party, long bytes) {
    long needed = bytes * 3 / 2 + (16 << 20);
    if (needed > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          party.name()
              + " needs a heap of "
              + Texts.mebibytes(needed)
              + " for this job, but has "
              + Texts.mebibytes(Runtime.getRuntime().maxMemory())
              + "; set JAVA_OPTS=-Xmx"
              + ((needed >> 20) * 9 / 8 + 1)
              + "m, or compute some columns at a time");
    }
  }
}
