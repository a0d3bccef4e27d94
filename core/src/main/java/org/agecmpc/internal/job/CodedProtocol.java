package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.expression.Economy;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.protocol.Master;
import org.agecmpc.internal.protocol.MasterRound;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.ProductCache;
import org.agecmpc.internal.protocol.WorkerRound;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.stats.Terms;

/** A job that is one circuit of coded products, on any scheme. */
final class CodedProtocol implements Protocol {
  private final JobSpec job;
  private final Circuit circuit;
  private final Plan plan;

  CodedProtocol(JobSpec job, Code code) {
    this.job = job;
    this.circuit = circuit(job);
    boolean modular = job.options().modulus().isPresent();
    this.plan = Plan.of(circuit, code, modular, job.economy() != Economy.NONE);
  }

  private static Circuit circuit(JobSpec job) {
    boolean keyed = job.pairing() instanceof Pairing.Checked;
    if (job.task() instanceof Task.Stats stats) {
      String expression = Gram.expression(job.variables(), stats.analysis().split());
      Terms terms = new Terms(job.variables(), stats.analysis());
      if (stats.analysis().fits()) {
        terms.design(stats.analysis().target(), stats.analysis().intercept());
      }
      if (job.inputs().stream().anyMatch(Declaration::presence)) {
        expression =
            job.inputs().stream().map(CodedProtocol::square).collect(Collectors.joining("+"));
      }
      return Circuit.of(expression, job.inputs(), Map.of(), keyed, job.economy());
    }
    Task.Compute compute = (Task.Compute) job.task();
    if (job.inputs().stream().anyMatch(Declaration::presence) && !isOneProduct(job, compute)) {
      throw new BadInputException(
          "without a join, only A'*B can leave out the rows that any owner lacks; add "
              + Setting.JOIN
              + " on a key"
              + " or a row number, or fill in the missing cells");
    }
    List<Declaration> terms =
        job.inputs().stream().map(one -> TermColumns.of(one).declare(one.rows())).toList();
    return Circuit.of(compute.expression(), terms, compute.known(), keyed, job.economy());
  }

  /** In AᵀB a row that is zero at either owner adds nothing, which is what dropping it means. */
  private static boolean isOneProduct(JobSpec job, Task.Compute compute) {
    return job.inputs().size() == 2
        && compute.expression().replaceAll("\\s", "").matches("\\w+'\\*\\w+");
  }

  private static String square(Declaration owner) {
    String table =
        owner.presence() ? owner.name() : "[ones(" + owner.rows() + ",1)," + owner.name() + "]";
    return table + "'*" + table;
  }

  @Override
  public JobSpec job() {
    return job;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public BigDecimal maxError() {
    return circuit.result().extent().error();
  }

  @Override
  public void checkAtSource() {
    circuit.requireNamesInOrder();
  }

  @Override
  public Secret prepare(int input, Secret table) {
    return job.task() instanceof Task.Compute
        ? TermColumns.of(job.inputs().get(input)).view(table)
        : table;
  }

  @Override
  public void work(Context context, ProductCache holdings) {
    WorkerRound.run(context, plan, holdings);
  }

  @Override
  public Answers lead(Context context, boolean verify) {
    return new Decoded(job, MasterRound.run(context, plan, verify));
  }

  private record Decoded(JobSpec job, Master master) implements Answers {
    @Override
    public Outcome open() {
      Matrix result = master.result();
      return new Outcome(
          job.task() instanceof Task.Stats stats
              ? new Moments(result, new Terms(job.variables(), stats.analysis()))
              : result,
          OptionalInt.empty());
    }

    @Override
    public boolean agreeWith(Answers other) {
      return other instanceof Decoded decoded && master.agreesWith(decoded.master);
    }
  }
}
