package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.util.OptionalInt;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.protocol.Master;
import org.agecmpc.internal.coded.protocol.MasterRound;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.coded.protocol.WorkerRound;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.table.plain.Secret;

/** A job that is one circuit of coded products, on any scheme. */
final class CodedProtocol implements Protocol {
  private final JobSpec job;
  private final Lowered lowered;
  private final Circuit circuit;
  private final Plan plan;

  CodedProtocol(JobSpec job, Lowered lowered, Code code) {
    this.job = job;
    this.lowered = lowered;
    Circuit plain = ((Summary.MatrixProduct) lowered.query().summary()).circuit();
    this.circuit = job.options().verifies() ? plain.with(Checksums.PROMISED) : plain;
    boolean modular = job.options().modulus().isPresent();
    this.plan = Plan.of(circuit, code, modular, job.economy() != Economy.NONE);
  }

  @Override
  public Release query() {
    return lowered.query();
  }

  @Override
  public Cost cost() {
    return Cost.of(plan);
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
    return lowered.owners().prepare(input, table);
  }

  @Override
  public void work(Context context, ProductCache holdings) {
    WorkerRound.run(context, plan, holdings);
  }

  @Override
  public Answers lead(Context context, boolean verify) {
    return new Decoded(lowered, MasterRound.run(context, plan, verify));
  }

  private record Decoded(Lowered lowered, Master master) implements Answers {
    @Override
    public Outcome open() {
      return new Outcome(lowered.finish().apply(master.result()), OptionalInt.empty());
    }

    @Override
    public boolean agreeWith(Answers other) {
      return other instanceof Decoded decoded && master.agreesWith(decoded.master);
    }
  }
}
